package io.dicut.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.management.ThreadMXBean;
import io.dicut.avro.Edge;
import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.serdes.internal.edges.EdgeDecoder;
import io.dicut.serdes.internal.edges.Format;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * Times the decoding of one record, beside what each format's usual reader takes to find the same
 * two names. All formats run in one JVM, so the decoder is compiled for a mixed topic.
 */
public final class DecodeBench {
  private static final int RECORDS = 1 << 16;
  private static final int ROUNDS = 25;
  private static final int VERTICES = 10_000_000;
  private static final Schema PAYMENT =
      SchemaBuilder.record("Payment")
          .fields()
          .requiredString("id")
          .optionalLong("src")
          .optionalLong("dst")
          .requiredDouble("amount")
          .requiredString("currency")
          .requiredLong("time")
          .endRecord();

  /** Writes the value of an edge. */
  private interface Writer {
    byte[] write(long source, long target) throws IOException;
  }

  /** Returns the total length of the two names, which both sides must agree on. */
  private interface Reader {
    int read(byte[] value) throws IOException;
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared, and a list would be timed too.
  private record Case(String name, byte[][] values, Reader baseline) {}

  private record Timing(double nanos, double bytes, long checksum) {}

  private DecodeBench() {}

  public static void main(String[] args) throws IOException {
    Decoding decoding =
        new Decoding(
            Format.AUTO,
            RowRules.detected(RowOrigin.TOPIC),
            null,
            null,
            Map.of("avro.writer.schemas", PAYMENT.toString()));
    Headers headers = new RecordHeaders();
    try (EdgeDecoder decoder = new EdgeDecoder("edges", decoding, null)) {
      Reader ours =
          value -> {
            Change change = decoder.decode(null, value, headers);
            return change.source().length() + change.target().length();
          };
      List<Case> cases = cases();
      // The cases take turns, so that a slow spell of the machine spoils no ratio.
      List<List<Timing>> rounds = new ArrayList<>();
      for (int round = 0; round < 2 * ROUNDS; round++) {
        List<Timing> timings = new ArrayList<>();
        for (Case timed : cases) {
          timings.add(time(timed.values(), ours));
          timings.add(time(timed.values(), timed.baseline()));
        }
        rounds.add(timings);
      }
      System.out.println(
          "| Value | ns | Bytes allocated | Baseline, ns | Speed-up |\n|---|---|---|---|---|");
      for (int at = 0; at < cases.size(); at++) {
        Case timed = cases.get(at);
        Timing timing = median(rounds, 2 * at);
        Timing baseline = median(rounds, 2 * at + 1);
        if (timing.checksum() != baseline.checksum()) {
          throw new IllegalStateException("the readers disagree on " + timed.name());
        }
        System.out.printf(
            Locale.ROOT,
            "| %s | %.0f | %.0f | %.0f | %.1f |%n",
            timed.name(),
            timing.nanos(),
            timing.bytes(),
            baseline.nanos(),
            baseline.nanos() / timing.nanos());
      }
    }
  }

  private static List<Case> cases() throws IOException {
    AvroCodec<Edge> edges = AvroCodec.of(Edge.class);
    BinaryMessageEncoder<GenericRecord> payments =
        new BinaryMessageEncoder<>(GenericData.get(), PAYMENT);
    ObjectMapper json = new ObjectMapper();
    return List.of(
        new Case(
            "Avro, two strings",
            values(
                (source, target) ->
                    edges.encode(new Edge(Long.toString(source), Long.toString(target)))),
            avroBaseline(Edge.getClassSchema(), "source", "target")),
        new Case(
            "Avro, six fields, nullable long ends",
            values((source, target) -> payments.encode(payment(source, target)).array()),
            avroBaseline(PAYMENT, "src", "dst")),
        new Case(
            "Text",
            values((source, target) -> (source + "," + target).getBytes(UTF_8)),
            value -> {
              String[] columns = new String(value, UTF_8).split(",", -1);
              return columns[0].length() + columns[1].length();
            }),
        new Case(
            "JSON, six fields",
            values((source, target) -> payment(source, target).toString().getBytes(UTF_8)),
            value -> {
              JsonNode tree = json.readTree(value);
              return tree.path("src").asText().length() + tree.path("dst").asText().length();
            }));
  }

  private static GenericRecord payment(long source, long target) {
    return new GenericRecordBuilder(PAYMENT)
        .set("id", new UUID(source, target).toString())
        .set("src", source)
        .set("dst", target)
        .set("amount", source / 100.0)
        .set("currency", "EUR")
        .set("time", 1_700_000_000_000L + target)
        .build();
  }

  private static Reader avroBaseline(Schema schema, String source, String target) {
    BinaryMessageDecoder<GenericRecord> decoder =
        new BinaryMessageDecoder<>(GenericData.get(), schema);
    GenericRecord reused = new GenericData.Record(schema);
    return value -> {
      GenericRecord row = decoder.decode(value, reused);
      return String.valueOf(row.get(source)).length() + String.valueOf(row.get(target)).length();
    };
  }

  private static byte[][] values(Writer writer) throws IOException {
    Random random = new Random(1);
    byte[][] values = new byte[RECORDS][];
    for (int i = 0; i < RECORDS; i++) {
      values[i] = writer.write(random.nextInt(VERTICES), random.nextInt(VERTICES));
    }
    return values;
  }

  /** The first half of the rounds only warms the code. */
  private static Timing median(List<List<Timing>> rounds, int place) {
    return rounds.stream()
        .skip(ROUNDS)
        .map(timings -> timings.get(place))
        .sorted(Comparator.comparingDouble(Timing::nanos))
        .toList()
        .get(ROUNDS / 2);
  }

  private static Timing time(byte[][] values, Reader reader) throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    long checksum = 0;
    long allocated = threads.getCurrentThreadAllocatedBytes();
    long start = System.nanoTime();
    for (byte[] value : values) {
      checksum += reader.read(value);
    }
    double nanos = (double) (System.nanoTime() - start);
    double bytes = (double) (threads.getCurrentThreadAllocatedBytes() - allocated);
    return new Timing(nanos / RECORDS, bytes / RECORDS, checksum);
  }
}
