package io.dicut.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.async.ByteArrayFeeder;
import com.sun.management.ThreadMXBean;
import io.dicut.avro.Edge;
import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.JsonReader;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.serdes.internal.edges.EdgeDecoder;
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
 * Times the decoding of one record against a baseline that finds the same two names: Avro's own
 * decoder, {@code String.split}, or Jackson's streaming parser. All formats run in one JVM, so the
 * decoder is compiled for a mixed topic.
 */
public final class DecodeBench {
  private static final int RECORDS = 1 << 14;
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

  // Templates of JSON values. The arguments are the source, the target and a UUID.
  private static final String FLAT_EDGE = "{'src':%s,'dst':%s}";
  private static final String WIDE_PAYMENT =
      "{'payment_id':'%3$s','src':'a%1$s','dst':'a%2$s','amount':%1$s.25,'currency':'EUR',"
          + "'created_at':'2026-03-01T12:00:00Z','channel':'online','fee':0.35,'reference':null,"
          + "'instant':true,'description':'Invoice %2$s for consulting','tags':['sepa','retail'],"
          + "'merchant':{'mcc':5411,'country':'DE','city':'K\u00f6ln'},'risk_score':0.02}";
  private static final String DEBEZIUM_EVENT =
      "{'before':null,'after':{'id':'%3$s','src':%1$s,'dst':%2$s,'amount':'12.50'},"
          + "'source':{'version':'3.0.0.Final','connector':'postgresql','name':'bank',"
          + "'ts_ms':1772366400000,'snapshot':'false','db':'bank','schema':'public',"
          + "'table':'payments','txId':%1$s,'lsn':%2$s,'xmin':null},"
          + "'op':'c','ts_ms':1772366400123,'transaction':null}";

  /** Writes the value of an edge. */
  private interface Writer {
    byte[] write(long source, long target) throws IOException;
  }

  /** Returns the total length of the two names, which both sides must agree on. */
  private interface Reader {
    int read(byte[] value) throws IOException;
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared, and a list would be timed too.
  private record Case(String name, byte[][] values, Reader ours, Reader baseline) {}

  private record Timing(double nanos, double bytes, long checksum) {}

  private DecodeBench() {}

  public static void main(String[] args) throws IOException {
    Decoding settings = Decoding.detected(Map.of("avro.writer.schemas", PAYMENT.toString()));
    Headers headers = new RecordHeaders();
    try (EdgeDecoder decoder = new EdgeDecoder("edges", settings, null)) {
      Reader decoding =
          value -> {
            Change change = decoder.decode(null, value, headers);
            return change.source().length() + change.target().length();
          };
      List<Case> cases = new ArrayList<>(avroAndText(decoding));
      cases.addAll(json("JSON, two fields", FLAT_EDGE, decoding));
      cases.addAll(json("JSON, payment of 14 fields", WIDE_PAYMENT, decoding));
      cases.addAll(json("JSON, Debezium event", DEBEZIUM_EVENT, decoding));
      // The cases take turns, so that a slow spell of the machine spoils no ratio.
      List<List<Timing>> rounds = new ArrayList<>();
      for (int round = 0; round < 2 * ROUNDS; round++) {
        List<Timing> timings = new ArrayList<>();
        for (Case timed : cases) {
          timings.add(time(timed.values(), timed.ours()));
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

  private static List<Case> avroAndText(Reader decoding) throws IOException {
    AvroCodec<Edge> edges = AvroCodec.of(Edge.class);
    BinaryMessageEncoder<GenericRecord> payments =
        new BinaryMessageEncoder<>(GenericData.get(), PAYMENT);
    return List.of(
        new Case(
            "Avro, two strings",
            values(
                (source, target) ->
                    edges.encode(new Edge(Long.toString(source), Long.toString(target)))),
            decoding,
            avroBaseline(Edge.getClassSchema(), "source", "target")),
        new Case(
            "Avro, six fields, nullable long ends",
            values((source, target) -> payments.encode(payment(source, target)).array()),
            decoding,
            avroBaseline(PAYMENT, "src", "dst")),
        new Case(
            "Text",
            values((source, target) -> (source + "," + target).getBytes(UTF_8)),
            decoding,
            value -> {
              String[] columns = new String(value, UTF_8).split(",", -1);
              return columns[0].length() + columns[1].length();
            }));
  }

  /** Returns two cases against Jackson's parser: the whole decoder, and dicut's parser alone. */
  private static List<Case> json(String name, String template, Reader decoding) throws IOException {
    String json = template.replace('\'', '"');
    byte[][] values =
        values(
            (source, target) ->
                json.formatted(source, target, new UUID(source, target)).getBytes(UTF_8));
    FieldTree tree = FieldTree.of("", member -> false);
    Field row = json.contains("after") ? tree.root().add("after") : tree.root();
    Ends ends = new Ends(row.add("src"), row.add("dst"));
    JsonReader reader = new JsonReader();
    Reader parsing =
        value -> {
          tree.clear();
          reader.read(value, 0, value.length, tree.root());
          return ends.source().length() + ends.target().length();
        };
    // The non-blocking parser can be reused. A new parser for each value is slower on small ones.
    JsonParser parser = new JsonFactory().createNonBlockingByteArrayParser();
    ByteArrayFeeder feeder = (ByteArrayFeeder) parser.getNonBlockingInputFeeder();
    Reader jackson =
        value -> {
          feeder.feedInput(value, 0, value.length);
          parser.nextToken();
          return lengthOfEnds(parser);
        };
    return List.of(
        new Case(name, values, decoding, jackson),
        new Case(name + ", parser alone", values, parsing, jackson));
  }

  /**
   * Reads to the end of an object. Names come from Jackson's symbol table, and no value becomes a
   * String.
   */
  private static int lengthOfEnds(JsonParser parser) throws IOException {
    int length = 0;
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      parser.nextToken();
      switch (name) {
        case "src", "dst" -> length += parser.getTextLength();
        case "after" -> length += lengthOfEnds(parser);
        default -> parser.skipChildren();
      }
    }
    return length;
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
