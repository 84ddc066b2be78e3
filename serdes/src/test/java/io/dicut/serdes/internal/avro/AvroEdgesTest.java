package io.dicut.serdes.internal.avro;

import static io.dicut.serdes.internal.Records.body;
import static io.dicut.serdes.internal.Records.decoder;
import static io.dicut.serdes.internal.Records.join;
import static io.dicut.serdes.internal.Records.outcome;
import static io.dicut.serdes.internal.Records.pairOf;
import static io.dicut.serdes.internal.Records.row;
import static io.dicut.serdes.internal.Records.schema;
import static io.dicut.serdes.internal.Records.singleObject;
import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.serdes.internal.edges.Format;
import io.dicut.serdes.internal.objects.ObjectReader;
import io.dicut.serdes.internal.wire.SingleObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageEncoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(20)
class AvroEdgesTest {
  private static final Schema LONG = Schema.create(Schema.Type.LONG);

  private static String read(GenericRecord row) {
    return outcome(decoder(row.getSchema(), null, null), singleObject(row));
  }

  private static String read(Schema schema, byte[] body) {
    return outcome(decoder(schema, null, null), join(SingleObject.prefix(schema), body));
  }

  @Test
  void readsWhatAvrosSingleObjectEncoderWrites() throws IOException {
    Schema schema = pairOf("'int'", "['null','string']");
    byte[] value =
        ObjectReader.binary(
            new BinaryMessageEncoder<>(GenericData.get(), schema).encode(row(schema, 7, "7")));

    assertThat(outcome(decoder(schema, null, null), value)).isEqualTo("7>7");
    assertThat(outcome(decoder(Format.AUTO), value)).contains("fingerprint", "avro.writer.schemas");
  }

  @Test
  void namesVerticesByEnumsUuidsDecimalsAndBytes() {
    Schema named =
        pairOf(
            "{'type':'enum','name':'E','symbols':['X','Y']}",
            "{'type':'fixed','name':'U','size':16,'logicalType':'uuid'}");
    assertThat(read(named, join(new byte[] {2}, new byte[16]))).isEqualTo("Y>" + new UUID(0, 0));

    Schema binary =
        pairOf("{'type':'bytes','logicalType':'decimal','precision':9,'scale':1}", "'bytes'");
    ByteBuffer opaque = ByteBuffer.wrap(new byte[] {-1, 0});
    assertThat(read(row(binary, ByteBuffer.wrap(new byte[] {70}), opaque))).isEqualTo("7>ff00");
    assertThat(read(row(binary, ByteBuffer.wrap(new byte[] {75}), opaque)))
        .contains("whole number");
  }

  @Test
  void refusesFloatsThatMayHaveBeenRounded() {
    Schema schema = pairOf("'float'", "'double'");
    assertThat(read(row(schema, 7f, 0x1p52))).isEqualTo("7>" + (1L << 52));
    assertThat(read(row(schema, 0x1p24f, 1.0))).contains("source", "whole number");
    assertThat(read(row(schema, 1f, Double.NaN))).contains("target", "whole number");
  }

  @Test
  void followsPathsIntoMapsAndArrays() {
    Schema schema = pairOf("{'type':'map','values':'long'}", "{'type':'array','items':'string'}");
    byte[] value = singleObject(row(schema, Map.of("id", 1L, "x", 5L), List.of("a", "b")));
    assertThat(outcome(decoder(schema, "src.id", "dst.2"), value)).isEqualTo("1>b");
  }

  @Test
  void readsADebeziumEnvelopeWhoseRowsShareAType() {
    Schema pair = pairOf("['null','long']", "['null','long']");
    Schema envelope =
        schema(
            "{'type':'record','name':'Envelope','fields':[{'name':'before','type':['null',"
                + pair
                + "]},{'name':'after','type':['null','Pair']},{'name':'op','type':'string'}]}");
    assertThat(read(row(envelope, null, row(pair, 1L, 2L), "c"))).isEqualTo("1>2");
    assertThat(read(row(envelope, row(pair, 1L, 2L), row(pair, 1L, 3L), "u")))
        .isEqualTo("1>3 was 1>2");
    assertThat(read(row(envelope, row(pair, null, null), null, "d"))).isEqualTo("delete");
  }

  @Test
  void checksTheValueToItsLastByte() {
    Schema schema = pairOf("'string'", "'string'");
    assertThat(read(schema, new byte[] {2, 'a', 2, 'b', 0})).contains("1 bytes are left over");
    assertThat(read(schema, new byte[] {2, 'a', 2, -1})).contains("not valid UTF-8");
    assertThat(read(schema, new byte[] {2, 'a'})).contains("ends too early");
  }

  @Test
  void refusesLengthsThatTheBytesDoNotBearOut() {
    assertThat(read(pairOf("'string'", "'int'"), body(LONG, 2_000_000_000L)))
        .contains("2000000000 bytes where 0 are left");
    Schema nulls = pairOf("{'type':'array','items':'null'}", "'int'");
    assertThat(read(nulls, body(LONG, Long.MAX_VALUE))).contains("more items");
    assertThat(read(nulls, join(body(LONG, Long.MIN_VALUE), new byte[3]))).contains("more items");
    assertThat(read(nulls, new byte[] {1, 2, 0, 0})).contains("size that it states");
  }

  @Test
  void refusesSchemasThatMakeEndlessWorkOfNoBytes() {
    String doubling = "{'type':'record','name':'R0','fields':[]}";
    for (int i = 1; i < 16; i++) {
      doubling =
          "{'type':'record','name':'R%d','fields':[{'name':'a','type':%s},{'name':'b','type':'R%d'}]}"
              .formatted(i, doubling, i - 1);
    }
    assertThat(read(schema(doubling), new byte[0])).contains("more items");

    Schema list =
        schema("{'type':'record','name':'L','fields':[{'name':'next','type':['null','L']}]}");
    byte[] links = new byte[100_000];
    Arrays.fill(links, (byte) 2);
    assertThat(read(list, links)).contains("64 levels");
  }
}
