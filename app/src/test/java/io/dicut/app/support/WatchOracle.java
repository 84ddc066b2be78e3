package io.dicut.app.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunResult;
import io.dicut.serdes.DicutSerdes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Checks the results of {@code watch --group-by g --weight-field w} against plain maps, which
 * replay the edge topic up to each result's offsets and the cut topic up to its time.
 */
public final class WatchOracle {
  private record Row(String source, String target, long weight, long time) {}

  private final String graph;
  private final Map<Integer, Deque<ConsumerRecord<byte[], byte[]>>> unreadEdges;
  private final Map<Integer, Deque<ConsumerRecord<byte[], byte[]>>> unreadSides;
  private final Map<String, Row> rows = new HashMap<>();
  private final Map<String, String> sides = new HashMap<>();

  private WatchOracle(
      String graph,
      List<ConsumerRecord<byte[], byte[]>> edges,
      List<ConsumerRecord<byte[], byte[]>> cut) {
    this.graph = graph;
    unreadEdges = byPartition(edges);
    unreadSides =
        byPartition(cut.stream().filter(side -> key(side).startsWith(graph + '\t')).toList());
  }

  /** Checks every committed result against all records, and returns the number of results. */
  public static int check(
      TestApp app, String cutTopic, List<ConsumerRecord<byte[], byte[]>> edges) {
    List<RunResult> results = app.results();
    List<ConsumerRecord<byte[], byte[]>> cut = app.read(cutTopic);
    assertThat(results)
        .map(result -> result.getGraph() + " " + result.getRunId())
        .isNotEmpty()
        .doesNotHaveDuplicates();
    assertThat(results)
        .map(WatchOracle::generation)
        .as("the generations, which never write at once")
        .isSorted();
    results.stream()
        .collect(Collectors.groupingBy(result -> result.getGraph() + " " + generation(result)))
        .values()
        .forEach(own -> own.forEach(new WatchOracle(own.get(0).getGraph(), edges, cut)::check));
    return results.size();
  }

  private static int generation(RunResult result) {
    return Integer.parseInt(result.getSettings().getOrDefault("generation", "0"));
  }

  private void check(RunResult result) {
    String which = "result " + result.getRunId() + " of " + graph;
    assertThat(result.getError()).as(which).isNull();
    // A frozen broker does hold the producer's transaction open.
    assertThat(result.getWarnings())
        .as(which)
        .allMatch(warning -> warning.endsWith("[open-transaction]"));
    result.getOffsets().forEach(this::replayEdges);
    replaySides(result.getFinishedAt().toEpochMilli());
    rows.values()
        .removeIf(row -> result.getSince() != null && row.time < result.getSince().toEpochMilli());
    Set<String> vertices = new HashSet<>();
    long total = 0;
    long cut = 0;
    for (Row row : rows.values()) {
      vertices.add(row.source);
      vertices.add(row.target);
      total += row.weight;
      if ("source".equals(sides.get(row.source)) && "sink".equals(sides.get(row.target))) {
        cut += row.weight;
      }
    }
    assertThat(List.of(result.getEdges(), result.getVertices(), result.getTotalWeight()))
        .as(which)
        .isEqualTo(List.of((long) rows.size(), (long) vertices.size(), (double) total));
    assertThat(sides.keySet()).as(which).isEqualTo(vertices);
    assertThat(result.getEstimate() * total).as(which).isCloseTo(cut, within(1e-6));
  }

  private void replayEdges(OffsetRange covered) {
    var unread = unreadEdges.getOrDefault(covered.getPartition(), new ArrayDeque<>());
    while (!unread.isEmpty() && unread.peek().offset() < covered.getEnd()) {
      ConsumerRecord<byte[], byte[]> record = unread.remove();
      JsonNode row = record.value() == null ? null : Cli.parse(new String(record.value(), UTF_8));
      if (row == null || !row.get("g").asText().equals(graph)) {
        rows.remove(key(record));
      } else {
        rows.put(
            key(record),
            new Row(
                row.get("src").asText(),
                row.get("dst").asText(),
                row.get("w").asLong(),
                record.timestamp()));
      }
    }
  }

  /** A side has the timestamp of the punctuation that wrote it, as its result has. */
  private void replaySides(long until) {
    for (var unread : unreadSides.values()) {
      while (!unread.isEmpty() && unread.peek().timestamp() <= until) {
        ConsumerRecord<byte[], byte[]> record = unread.remove();
        sides.compute(
            key(record).substring(graph.length() + 1),
            (vertex, old) ->
                record.value() == null
                    ? null
                    : DicutSerdes.side().deserializer().deserialize("", record.value()).getSide());
      }
    }
  }

  private static Map<Integer, Deque<ConsumerRecord<byte[], byte[]>>> byPartition(
      List<ConsumerRecord<byte[], byte[]>> records) {
    return records.stream()
        .collect(
            Collectors.groupingBy(
                ConsumerRecord::partition, Collectors.toCollection(ArrayDeque::new)));
  }

  private static String key(ConsumerRecord<byte[], byte[]> record) {
    return new String(record.key(), UTF_8);
  }
}
