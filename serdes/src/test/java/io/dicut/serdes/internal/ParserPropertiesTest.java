package io.dicut.serdes.internal;

import static io.dicut.serdes.internal.Records.decoder;
import static io.dicut.serdes.internal.Records.outcome;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dicut.avro.Edge;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.text.ByteWords;
import io.dicut.rows.internal.text.Utf8;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.serdes.internal.edges.EdgeDecoder;
import io.dicut.serdes.internal.edges.Format;
import io.dicut.serdes.internal.wire.Framing;
import io.dicut.serdes.internal.wire.SingleObject;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.junit.jupiter.api.Test;

/** Each parser against an independent reader, on good input and on damaged input. */
class ParserPropertiesTest {
  private static final ObjectMapper JACKSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private final EdgeDecoder auto = decoder(Format.AUTO);

  @Property(seed = "1", tries = 200)
  void avroOfAnySchemaGivesTheEndsThatAvrosReaderFinds(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    RandomAvro avro = new RandomAvro(random);
    Schema schema = avro.edgeSchema();
    EdgeDecoder decoder = decoder(schema, null, null);
    byte[] prefix = SingleObject.prefix(schema);
    for (int i = 0; i < 20; i++) {
      byte[] body = Records.body(schema, avro.datum(schema), random.nextBoolean());
      String expected = readByAvro(schema, body);
      String actual = outcome(decoder, Records.join(prefix, body));
      if (expected == null) {
        assertThat(actual).startsWith("bad:").endsWith("is null");
      } else {
        assertThat(actual).isEqualTo(expected);
      }

      byte[] damaged = Records.damaged(body, random);
      String accepted = outcome(decoder, Records.join(prefix, damaged));
      if (!accepted.startsWith("bad:")) {
        assertThat(accepted).isEqualTo(readByAvro(schema, damaged));
      }
    }
  }

  private static String readByAvro(Schema schema, byte[] body) throws IOException {
    BinaryDecoder in = DecoderFactory.get().binaryDecoder(body, null);
    GenericRecord row =
        new GenericDatumReader<GenericRecord>(
                schema, schema, new GenericData().setFastReaderEnabled(false))
            .read(null, in);
    assertThat(in.isEnd()).isTrue();
    return row.get("src") == null || row.get("dst") == null
        ? null
        : row.get("src") + ">" + row.get("dst");
  }

  @Property(seed = "2", tries = 200)
  void jsonGivesTheEndsThatJacksonsTreeHolds(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    RandomAvro avro = new RandomAvro(random);
    Schema schema = avro.edgeSchema();
    for (int i = 0; i < 10; i++) {
      JsonNode tree = JACKSON.readTree(avro.datum(schema).toString());
      byte[] json =
          (random.nextBoolean() ? tree.toString() : tree.toPrettyString()).getBytes(UTF_8);
      if (tree.get("src").isNull() || tree.get("dst").isNull()) {
        assertThat(outcome(auto, json)).startsWith("bad:").endsWith("is null");
      } else {
        assertThat(outcome(auto, json)).isEqualTo(ends(tree));
      }

      byte[] damaged = Records.damaged(json, random);
      String accepted = outcome(auto, damaged);
      if (!accepted.startsWith("bad:") && damaged[0] == '{') {
        JsonNode reread = JACKSON.readTree(damaged);
        if (!reread.get("src").isDouble() && !reread.get("dst").isDouble()) {
          assertThat(accepted).isEqualTo(ends(reread));
        }
      }
    }
  }

  private static String ends(JsonNode tree) {
    return tree.get("src").asText() + ">" + tree.get("dst").asText();
  }

  @Property(seed = "3", tries = 2000)
  void quotedColumnsComeBackAsTheyWereWritten(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> names =
        Stream.generate(() -> RandomAvro.name(random)).limit(2 + random.nextInt(3)).toList();
    String line =
        names.stream()
            .map(
                name ->
                    name.matches("[^ ,;|\t\"#%]+") ? name : '"' + name.replace("\"", "\"\"") + '"')
            .collect(
                Collectors.joining(
                    List.of("\t", ",", ", ", ";", "|", " ", "   ").get(random.nextInt(7))));

    assertThat(outcome(auto, line.getBytes(UTF_8))).isEqualTo(names.get(0) + ">" + names.get(1));
  }

  @Property(seed = "4", tries = 300)
  void garbageIsABadRecordOrCleanText(@ForAll long seed) {
    Random random = new Random(seed);
    List<byte[]> samples =
        List.of(
            Records.bytes("'a,x',b"),
            Records.bytes("é\t漢 😀"),
            AvroCodec.of(Edge.class).encode(new Edge("a", "b")),
            Records.join(Records.idPrefix(1), new byte[20]),
            Records.bytes("{'op':'u','before':{'src':1,'dst':2},'after':{'src':1e3,'dst':[2]}}"));
    for (byte[] sample : samples) {
      byte[] value = Records.damaged(sample, random);
      String outcome = outcome(auto, Records.damaged(sample, random), value, Records.NO_HEADERS);
      if (!outcome.startsWith("bad:") && Framing.of(value) == Framing.OTHER) {
        assertThat(new String(value, UTF_8))
            .matches("[^\\x00-\\x08\\x0a-\\x1f\\x7f\\ufffd]+[\r\n ]*");
      }
      assertThat(outcome(auto, value, null, Records.NO_HEADERS)).startsWith("delete");
    }
  }

  @Property(seed = "5", tries = 300)
  void utf8IsJudgedAsTheJdkJudgesIt(@ForAll long seed) {
    Random random = new Random(seed);
    int[] boundaries = {
      0x41, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xC2, 0xDF, 0xE0, 0xED, 0xEF, 0xF0,
      0xF4, 0xF5
    };
    for (int i = 0; i < 300; i++) {
      byte[] bytes = new byte[1 + random.nextInt(4)];
      for (int at = 0; at < bytes.length; at++) {
        bytes[at] = (byte) boundaries[random.nextInt(boundaries.length)];
      }
      assertThat(Utf8.isValid(bytes, 0, bytes.length))
          .isEqualTo(Arrays.equals(bytes, new String(bytes, UTF_8).getBytes(UTF_8)));
    }
  }

  @Test
  void findsAHighBitAtAnyPlaceOfAnyRange() {
    for (int high = 0; high < 20; high++) {
      byte[] bytes = new byte[20];
      bytes[high] = (byte) 0x80;
      for (int from = 0; from <= 20; from++) {
        for (int to = from; to <= 20; to++) {
          assertThat(ByteWords.isAscii(bytes, from, to)).isEqualTo(high < from || high >= to);
        }
      }
    }
  }

  @Test
  void writesEveryGroupOfFourDigitsInBothHalves() {
    byte[] digits = new byte[8];
    for (int group = 0; group < 10_000; group++) {
      int number = group * 10_000 + 9_999 - group;
      ByteWords.putEightDigits(digits, 0, number);
      assertThat(Integer.parseInt(new String(digits, UTF_8))).isEqualTo(number);
    }
  }

  @Property(seed = "6")
  void numbersAreNamedByTheirDigits(@ForAll long number) {
    Field field = FieldTree.ofEverything().root();
    field.setNumber(number);
    assertThat(new String(field.copy(), UTF_8)).isEqualTo(Long.toString(number));
  }
}
