package io.dicut.serdes.internal.protobuf;

import static io.dicut.serdes.internal.Records.join;
import static io.dicut.serdes.internal.Records.outcome;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.StringValue;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.serdes.internal.Records;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.serdes.internal.edges.EdgeDecoder;
import io.dicut.serdes.internal.edges.Format;
import io.dicut.serdes.internal.registry.MockRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HexFormat;
import java.util.Map;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The same bytes are a different edge as each message, so a wrong choice always shows. */
class ProtobufFramingTest {
  private static final String SCHEMA =
      """
      syntax = 'proto3'; package bank;
      message Refund { string dst = 1; string src = 2; }
      enum Unused { NONE = 0; }
      message Transfer {
        string src = 1; string dst = 2;
        message Leg { string src = 3; string dst = 1; }
      }
      message Edge { string src = 2; string dst = 3; }""";
  // The fields 1, 2 and 3 are "a", "b" and "c".
  private static final byte[] BODY = hex("0a0161 120162 1a0163");
  private static final String GUID = "0123456789abcdef0123456789abcdef";
  private static final String LACKS = "a message that the schema lacks";

  @AutoClose private final MockRegistry mock = new MockRegistry();

  @BeforeEach
  void register() {
    MockRegistry.Handler schema = MockRegistry.schema(SCHEMA, ",'schemaType':'PROTOBUF'");
    mock.on("GET /schemas/ids/1", schema)
        .on("GET /schemas/guids/01234567-89ab-cdef-0123-456789abcdef", schema);
  }

  @ParameterizedTest
  @CsvSource({
    "00, b>a",
    "0200, b>a",
    "0202, a>b",
    "0204, b>c",
    "040200, c>a",
    "0206, " + LACKS,
    "0101, " + LACKS
  })
  void aPathFollowsTheIdInAPrefixAndInAHeader(String path, String expected) {
    EdgeDecoder decoder = decoder(Map.of("protobuf.value.message", "Edge"));
    for (String id : new String[] {"0000000001", "01" + GUID}) {
      assertThat(outcome(decoder, join(hex(id + path), BODY))).endsWith(expected);
      assertThat(outcome(decoder, null, BODY, header("__value_schema_id", hex(id + path))))
          .endsWith(expected);
    }
  }

  @Test
  void aKeysPathIsInItsOwnHeader() {
    Headers headers = header("__key_schema_id", hex("0000000001 0202"));
    assertThat(outcome(decoder(Map.of()), BODY, null, headers)).isEqualTo("delete a>b");
  }

  @ParameterizedTest
  @CsvSource({
    "Refund, '', b>a",
    "Transfer, '', a>b",
    "Edge, '', b>c",
    "Leg, '', c>a",
    "Transfer, 0202, a>b",
    "Other, '', 'Other'', and the schema has bank.Refund, bank.Transfer, bank.Edge'"
  })
  void apicuriosRefNamesTheMessage(String name, String path, String expected) throws IOException {
    // A Ref has one string, numbered 1.
    ByteArrayOutputStream value = new ByteArrayOutputStream();
    value.write(Records.idPrefix(1));
    StringValue.of(name).writeDelimitedTo(value);
    value.write(join(hex(path), BODY));
    EdgeDecoder decoder = decoder(Map.of());

    assertThat(outcome(decoder, value.toByteArray()))
        .endsWith(expected)
        .isEqualTo(outcome(decoder, value.toByteArray()));
  }

  @Test
  void aRecordThatNamesNoMessageIsReadOnlyAsTheUserSays() {
    byte[] value = join(Records.idPrefix(1), BODY);
    Headers idOnly = header("__value_schema_id", Records.idPrefix(1));

    assertThat(outcome(decoder(Map.of()), value))
        .contains("bank.Refund, bank.Transfer, bank.Edge", "protobuf.value.message=NAME")
        .isEqualTo(outcome(decoder(Map.of()), null, BODY, idOnly));
    assertThat(outcome(decoder(Map.of("protobuf.value.message", "bank.Transfer")), value))
        .isEqualTo("a>b");
    assertThat(outcome(decoder(Map.of("protobuf.value.message", "fer")), value))
        .contains("is 'fer', but the schema has");
    assertThat(
            outcome(
                decoder(Map.of("protobuf.key.message", "Edge")), value, null, Records.NO_HEADERS))
        .isEqualTo("delete b>c");
  }

  @ParameterizedTest
  @CsvSource({"globalId", "contentId"})
  void anIdInApicuriosHeadersGetsAdviceThatMovesIt(String name) {
    assertThat(
            outcome(decoder(Map.of()), null, BODY, header("apicurio.value." + name, new byte[8])))
        .contains(name, "headers.enabled=false", "use-id=contentId", "as-confluent=true");
  }

  @ParameterizedTest
  @CsvSource({
    "0, '', a>b",
    "2, '', b>a",
    "1, true, a>b",
    "1, false, b>a",
    "1, '', protobuf.index.counts.maps=true or false",
    "2, false, " + LACKS
  })
  void anIndexAfterAMapFieldIsNeverGuessed(int index, String countsMaps, String expected) {
    String schema =
        """
    syntax = 'proto3';
    message Batch {
      map<string, string> tags = 1;
      message Transfer { string src = 1; string dst = 2; }
      message Refund { string dst = 1; string src = 2; }
    }""";
    mock.on("GET /schemas/ids/2", MockRegistry.schema(schema, ",'schemaType':'PROTOBUF'"));
    byte[] value = join(hex("0000000002 0400 0" + 2 * index), BODY);

    assertThat(outcome(decoder(Map.of("protobuf.index.counts.maps", countsMaps)), value))
        .endsWith(expected);
  }

  private EdgeDecoder decoder(Map<String, Object> properties) {
    return new EdgeDecoder(
        "edges",
        new Decoding(Format.AUTO, RowRules.detected(RowOrigin.TOPIC), null, null, properties),
        mock.client());
  }

  private static Headers header(String name, byte[] value) {
    return new RecordHeaders().add(name, value);
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }
}
