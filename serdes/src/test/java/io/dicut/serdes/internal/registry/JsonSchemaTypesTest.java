package io.dicut.serdes.internal.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.JsonReader;
import io.dicut.serdes.internal.Records;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonSchemaTypesTest {
  private static final String ROW =
      """
      {'type':'object','properties':{
        'w':{'oneOf':[{'type':'null'},{'type':'number','connect.type':'bytes',
          'title':'org.apache.kafka.connect.data.Decimal','connect.parameters':{'scale':'2'}}]},
        'day':{'type':'integer','title':'io.debezium.time.Date'}}}""";
  private static final String ENVELOPE =
      "{'type':'object','properties':{'after':{'oneOf':[{'type':'null'}," + ROW + "]}}}";

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      value = {
        "'ASD8', 739.80",
        "'AP\\/\\/', 655.35",
        "'Ezg=', 49.20",
        "1234, 1234",
        "1.2E+3, 1200",
        "12.5, 12.5"
      })
  void aDecimalHasTheScaleOfItsSchemaUnlessItIsANumberAlready(String written, double weight) {
    String row = "{'src':'a','dst':'b','w':" + written + "}";
    try (MockRegistry mock = new MockRegistry()) {
      mock.on("GET /schemas/ids/1", MockRegistry.schema(ROW, ",'schemaType':'JSON'"))
          .on("GET /schemas/ids/2", MockRegistry.schema(ENVELOPE, ",'schemaType':'JSON'"));
      for (byte[] value :
          List.of(
              Records.join(Records.idPrefix(1), Records.bytes(row)),
              Records.join(Records.idPrefix(2), Records.bytes("{'op':'c','after':" + row + "}")))) {
        assertThat(Records.weight(value, Map.of(), mock.client())).isEqualTo(weight);
      }
    }
  }

  @Test
  void aDateCountsDays() {
    FieldTree tree = FieldTree.ofEverything();
    byte[] json = Records.bytes("{'day':20000}");
    new JsonReader().read(json, 0, json.length, tree.root());

    JsonSchemaTypes.parse(List.of(ROW.replace('\'', '"'))).apply(tree.root());

    assertThat(tree.root().child("day").timeUnit()).isEqualTo(TimeUnit.DAYS);
  }

  @Test
  void aNumberIsNeverDecodedAsBase64() {
    String schema = "{'fields':[{'field':'w','name':'org.apache.kafka.connect.data.Decimal'}]}";
    byte[] wrapped =
        Records.bytes("{'schema':" + schema + ",'payload':{'src':1,'dst':2,'w':1.2E+3}}");
    byte[] scaled = Records.bytes("{'src':1,'dst':2,'w':{'scale':2,'value':1234}}");

    assertThat(Records.weight(wrapped, Map.of(), null)).isEqualTo(1200);
    assertThatThrownBy(() -> Records.weight(scaled, Map.of(), null))
        .hasMessageContaining("the weight is an object");
  }
}
