package io.dicut.app.rows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.dicut.avro.RunResult;
import io.dicut.files.internal.engine.FileEngine;
import io.dicut.files.internal.engine.GraphFile;
import io.dicut.files.internal.layouts.FileOptions;
import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.topology.internal.result.Results;
import io.dicut.topology.test.DicutTestKit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;

/** Random batches of flows under all the row flags at once, against a table kept by plain Java. */
class PlatformOracleTest {
  private static final int HOSTS = 4;
  private static final List<String> ZONES = List.of("a/b", "a");
  private static final Instant SINCE = Instant.parse("2026-03-01T00:00:00Z");
  private static final Instant UNTIL = SINCE.plusSeconds(100);
  private static final List<String> TOPICS = List.of("east", "west", "north");

  /** A vertex is a zone and a host. */
  private record Flow(
      int id, int from, int to, int sent, int received, String state, boolean inbound, Instant at) {
    Map<String, Object> fields(Random random) {
      LocalDateTime local = LocalDateTime.ofInstant(at, ZoneId.of("Asia/Kolkata"));
      return new TreeMap<>(
          Map.of(
              "id",
              Map.of("hi", id / 11, "lo", id % 11),
              "from",
              Map.of("zone", ZONES.get(from / HOSTS), "host", address(from, random)),
              "to",
              Map.of("zone", ZONES.get(to / HOSTS), "host", address(to, random)),
              "sent",
              sent,
              "received",
              received,
              "state",
              state,
              "inbound",
              inbound,
              "day",
              local.toLocalDate().toString(),
              "clock",
              local.toLocalTime().toString()));
    }

    private static String address(int vertex, Random random) {
      return List.of("%s", "%s:%d", "::ffff:%s", "[::ffff:%s]:%d")
          .get(random.nextInt(4))
          .formatted("192.0.2." + vertex % HOSTS, 1 + random.nextInt(65_535));
    }
  }

  private record Answer(long edges, long weight, long cut) {
    static Answer of(long edges, double weight, double estimate) {
      return new Answer(edges, Math.round(weight), Math.round(weight * estimate));
    }
  }

  private static Map<String, Object> flags(boolean byIds) {
    Map<String, Object> flags =
        new HashMap<>(
            Map.of(
                "each",
                "flows",
                "source-field",
                "{flows.from.zone}/{flows.from.host}",
                "target-field",
                "{flows.to.zone}/{flows.to.host}",
                "weight-field",
                "flows.sent",
                "reverse-weight-field",
                "flows.received",
                "fold-names",
                "hosts",
                "where",
                "flows.state=OK",
                "reverse-when",
                "flows.inbound=true"));
    flags.putAll(
        Map.of(
            "time-field",
            "{flows.day} {flows.clock}",
            "time-zone",
            "Asia/Kolkata",
            "since",
            SINCE,
            "until",
            UNTIL));
    if (byIds) {
      flags.putAll(
          Map.of("id-field", "{flows.id.hi}:{flows.id.lo}", "delete-when", "flows.state=GONE"));
    }
    return flags;
  }

  /** Each id has its batches in one of so many streams. */
  private static List<List<Flow>> batches(Random random, int streams) {
    return IntStream.range(0, 60)
        .mapToObj(
            batch ->
                Stream.generate(
                        () ->
                            new Flow(
                                streams * random.nextInt(60 / streams) + batch % streams,
                                random.nextInt(2 * HOSTS),
                                random.nextInt(2 * HOSTS),
                                random.nextInt(6),
                                random.nextInt(6),
                                List.of("OK", "OK", "OK", "OK", "DENIED", "GONE")
                                    .get(random.nextInt(6)),
                                random.nextBoolean(),
                                SINCE.plusSeconds(10L * (random.nextInt(14) - 2))))
                    .limit(random.nextInt(6))
                    .toList())
        .toList();
  }

  private static String json(List<Flow> batch, Random random) {
    return new ObjectMapper()
        .valueToTree(batch.stream().map(flow -> flow.fields(random)).toList())
        .toString();
  }

  private static Answer oracle(List<List<Flow>> batches, boolean byIds) {
    Map<Integer, Flow> table = new HashMap<>();
    batches.stream()
        .flatMap(List::stream)
        .forEach(flow -> table.put(byIds ? flow.id : table.size(), flow));
    List<int[]> edges = new ArrayList<>();
    for (Flow flow : table.values()) {
      if (flow.state.equals("OK") && !flow.at.isBefore(SINCE) && flow.at.isBefore(UNTIL)) {
        edges.add(new int[] {flow.from, flow.to, flow.inbound ? flow.received : flow.sent});
        edges.add(new int[] {flow.to, flow.from, flow.inbound ? flow.sent : flow.received});
      }
    }
    edges.removeIf(edge -> edge[0] == edge[1] || edge[2] == 0);
    long best =
        IntStream.range(0, 1 << 2 * HOSTS)
            .mapToLong(
                sources ->
                    edges.stream()
                        .mapToLong(
                            edge -> (long) (sources >> edge[0] & ~sources >> edge[1] & 1) * edge[2])
                        .sum())
            .max()
            .orElseThrow();
    return new Answer(edges.size(), edges.stream().mapToLong(edge -> edge[2]).sum(), best);
  }

  @Property(seed = "30", tries = 24)
  void aFileGivesTheTablesAnswer(
      @ForAll long seed, @ForAll boolean byIds, @ForAll boolean table, @ForAll boolean sweep)
      throws IOException {
    Random random = new Random(seed);
    List<List<Flow>> batches = batches(random, 1);
    Path file =
        Files.writeString(
            Files.createTempFile("flows", null),
            batches.stream()
                .map(batch -> json(batch, random))
                .map(
                    list ->
                        table
                            ? "probe,\"" + list.replace("\"", "\"\"") + "\""
                            : "{\"flows\":" + list + "}")
                .collect(Collectors.joining("\n", table ? "sensor,flows\n" : "", "\n")));
    try (GraphFile graph = GraphFile.open(file.toString(), FileOptions.of(flags(byIds)), false)) {
      Options options =
          Options.builder()
              .weighted(true)
              .algorithm(sweep ? Algorithm.SWEEP : Algorithm.PROBE)
              .build();
      Estimate found = FileEngine.estimate(graph, options, (pass, share) -> {});
      assertThat(Answer.of(found.edges(), found.totalWeight().orElseThrow(), found.estimate()))
          .isEqualTo(oracle(batches, byIds));
    } finally {
      Files.delete(file);
    }
  }

  @Property(seed = "30", tries = 10)
  void severalTopicsGiveTheTablesAnswer(
      @ForAll long seed, @ForAll boolean byIds, @ForAll boolean sweep) {
    Random random = new Random(seed);
    int topics = 2 + random.nextInt(2);
    int partitions = 1 + random.nextInt(2);
    List<List<Flow>> batches = batches(random, topics * partitions);
    Map<String, Object> properties =
        new HashMap<>(
            Map.of(
                "dicut.algorithm",
                sweep ? "sweep" : "probe",
                "dicut.topic",
                TOPICS.subList(0, topics)));
    flags(byIds).forEach((flag, value) -> properties.put("dicut." + flag, value));
    // A sweep then takes more passes, which must skip exactly the rows that were replaced.
    properties.putAll(sweep ? Map.of("dicut.budget", 10) : Map.of());
    DicutTestKit kit = DicutTestKit.create(properties, partitions);
    Map<Integer, Flow> last = new HashMap<>();
    for (int at = 0; at < batches.size(); at++) {
      kit.record(
          TOPICS.get(at % topics), at / topics % partitions, record(batches.get(at), random));
      batches.get(at).forEach(flow -> last.put(flow.id, flow));
    }
    if (byIds) {
      // The same rows may be mirrored to another topic.
      kit.record(
          TOPICS.get(1),
          0,
          record(last.values().stream().filter(flow -> random.nextBoolean()).toList(), random));
    }
    RunResult result = Results.orThrow(kit.run());
    Answer found = Answer.of(result.getEdges(), result.getTotalWeight(), result.getEstimate());
    Answer expected = oracle(batches, byIds);
    assertThat(List.of(found.edges, found.weight)).containsExactly(expected.edges, expected.weight);
    assertThat((double) expected.cut / expected.weight)
        .isBetween(result.getLower() - 1e-9, result.getUpper() + 1e-9);
    assertThat(sweep ? expected.cut : found.cut).isEqualTo(expected.cut);
    assertThat(result.getWarnings().stream().filter(warning -> warning.contains("repeat a key")))
        .hasSize(byIds ? 0 : topics);
    assertThat(result.getWarnings()).noneMatch(warning -> warning.endsWith("[conflicting-ids]"));
  }

  @Test
  void aKeyReplacesAndDeletesBothEdgesOfItsOwnTopic() {
    DicutTestKit kit =
        DicutTestKit.create(
            Map.of(
                "dicut.topic",
                "east,west",
                "dicut.weight.field",
                "out",
                "dicut.reverse.weight.field",
                "back"));
    for (String topic : List.of("east", "west")) {
      kit.record(topic, 0, record("k", "{\"src\":1,\"dst\":2,\"out\":100,\"back\":200}"));
      kit.record(topic, 0, record("k", "{\"src\":1,\"dst\":2,\"out\":1,\"back\":2}"));
    }
    assertThat(kit.run().getTotalWeight()).isEqualTo(6);
    kit.record("west", 0, new TestRecord<>("k".getBytes(UTF_8), null));
    assertThat(kit.run().getTotalWeight()).isEqualTo(3);
    kit.record("west", 0, record("j", "{\"src\":1,\"dst\":2,\"out\":1}"));
    assertThat(kit.run().toString())
        .contains("topic west, partition 0, offset 3", "the reverse weight is missing");
  }

  @Test
  void aTombstoneAmongListsIsDoubted() {
    DicutTestKit kit = DicutTestKit.create(Map.of("dicut.each", "to"));
    RunResult result = kit.record(record("k", "{\"from\":1,\"to\":[2,3]}")).delete("k").run();
    assertThat(List.of(result.getEdges(), result.getRecords())).containsExactly(2L, 2L);
    assertThat(result.getWarnings())
        .singleElement()
        .asString()
        .contains("with --each a record is an event");
  }

  private static TestRecord<byte[], byte[]> record(List<Flow> batch, Random random) {
    return record("sensor", "{\"flows\":" + json(batch, random) + "}");
  }

  private static TestRecord<byte[], byte[]> record(String key, String json) {
    return new TestRecord<>(key.getBytes(UTF_8), json.getBytes(UTF_8));
  }
}
