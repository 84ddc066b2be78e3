package io.dicut.topology.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.RunResult;
import io.dicut.engine.internal.graphs.GraphReport;
import io.dicut.engine.internal.replay.Backtest;
import io.dicut.engine.internal.replay.Timeline;
import io.dicut.rows.internal.ends.ExcludedVertices;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.topology.EdgeStream;
import io.dicut.topology.WindowClock;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.live.read.RecordRows;
import io.dicut.topology.internal.reading.RecordTally;
import io.dicut.topology.internal.result.LiveResults;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;

/** {@code watch}, the typed operator and a backtest of a topic are one engine. */
class ThreeDriversTest {
  private static final long START = Instant.parse("2020-01-01T00:00:00Z").toEpochMilli();
  private static final int STEPS = 12;

  private record Row(int source, int target, int weight, String group) {
    String json() {
      return "{'src':%d,'dst':%d,'w':%d,'g':'%s'}".formatted(source, target, weight, group);
    }
  }

  /** A row of null is a delete. */
  private record Event(String key, Row row, long time) {}

  @Property(seed = "28", tries = 16)
  void oneHistoryHasTheSameCountsAndWeightsInAllThreeAtEveryStep(
      @ForAll long seed, @ForAll boolean keyed, @ForAll boolean grouped, @ForAll boolean windowed) {
    Map<String, String> flags =
        new HashMap<>(Map.of("dicut.weight.field", "w", "dicut.clock", "rows"));
    flags.putAll(grouped ? Map.of("dicut.group.by", "g") : Map.of());
    flags.putAll(windowed ? Map.of("dicut.window", "4s") : Map.of());
    List<List<Event>> history = history(new Random(seed), keyed);

    List<Map<String, List<Number>>> watched = watch(history, flags);
    assertThat(watched).anyMatch(step -> !step.isEmpty());
    assertThat(operator(history, keyed, grouped, windowed)).isEqualTo(watched);
    assertThat(backtest(history, flags)).isEqualTo(watched);
  }

  /** Each step is a second, and ends with a row in its last millisecond, which sets the clock. */
  private static List<List<Event>> history(Random random, boolean keyed) {
    List<List<Event>> history = new ArrayList<>();
    for (int step = 0; step < STEPS; step++) {
      List<Event> events = new ArrayList<>();
      for (int left = random.nextInt(10); left >= 0; left--) {
        Row row =
            new Row(
                random.nextInt(8), random.nextInt(8), random.nextInt(20), "g" + random.nextInt(3));
        events.add(
            new Event(
                keyed ? "k" + random.nextInt(25) : null,
                keyed && random.nextInt(5) == 0 ? null : row,
                START + 1000L * step + (left == 0 ? 999 : random.nextInt(1000))));
      }
      history.add(events);
    }
    return history;
  }

  private static List<Map<String, List<Number>>> watch(
      List<List<Event>> history, Map<String, String> flags) {
    List<Map<String, List<Number>>> steps = new ArrayList<>();
    try (DrivenWatch watch =
        new DrivenWatch(flags, 2, flags.containsKey("dicut.group.by") ? 3 : 1)) {
      for (List<Event> step : history) {
        step.forEach(
            event ->
                watch.send(
                    partitionOf(event),
                    event.key,
                    event.row == null ? null : event.row.json(),
                    event.time));
        watch.tick();
        steps.add(figures(watch.results));
      }
    }
    return steps;
  }

  private static List<Map<String, List<Number>>> operator(
      List<List<Event>> history, boolean keyed, boolean grouped, boolean windowed) {
    List<Event> all = history.stream().flatMap(List::stream).toList();
    StreamsBuilder builder = new StreamsBuilder();
    KStream<String, Row> rows =
        builder.stream("rows", Consumed.with(Serdes.String(), Serdes.Integer()))
            .mapValues(index -> all.get(index).row);
    EdgeStream<String, Row> edges =
        EdgeStream.of(rows, row -> "" + row.source, row -> "" + row.target).weight(Row::weight);
    edges = keyed ? edges.idFromKey(key -> key) : edges;
    edges = grouped ? edges.groupBy(Row::group) : edges;
    edges = windowed ? edges.window(Duration.ofSeconds(4), WindowClock.ROWS) : edges;
    Map<String, RunResult> results = new HashMap<>();
    edges.cut("cut").results().foreach((key, result) -> results.put(key.strip(), result));
    List<Map<String, List<Number>>> steps = new ArrayList<>();
    try (TopologyTestDriver driver = new TopologyTestDriver(builder.build())) {
      var input =
          driver.createInputTopic(
              "rows", Serdes.String().serializer(), Serdes.Integer().serializer());
      int index = 0;
      for (List<Event> step : history) {
        for (Event event : step) {
          input.pipeInput(event.key, index++, event.time);
        }
        steps.add(figures(results));
      }
    }
    return steps;
  }

  private static List<Map<String, List<Number>>> backtest(
      List<List<Event>> history, Map<String, String> flags) {
    Settings settings = Settings.fromProperties(flags);
    Decoding decoding = LiveSettings.decoding(settings, TimeRange.ALL);
    LiveResults writer = new LiveResults(settings);
    List<Map<String, List<Number>>> steps = new ArrayList<>();
    try (Timeline timeline = new Timeline(Timeline.Versions.ALL, true);
        RecordRows rows =
            new RecordRows("edges", 0, decoding, null, new RecordTally(decoding.rules(), 1, null));
        Backtest backtest =
            new Backtest(
                timeline,
                LiveSettings.rules(settings, ExcludedVertices.NONE),
                HeapBudget.ofHeap(0),
                10)) {
      long offset = 0;
      for (Event event : history.stream().flatMap(List::stream).toList()) {
        byte[] value = event.row == null ? null : ModelTopic.bytes(event.row.json());
        rows.read(
            partitionOf(event),
            offset++,
            event.time,
            ModelTopic.bytes(event.key),
            value,
            new RecordHeaders(),
            (row, fault) -> timeline.add(partitionOf(event), row));
      }
      for (int step = 1; step <= STEPS; step++) {
        Map<String, RunResult> results = new HashMap<>();
        for (GraphReport report : backtest.advance(START + 1000L * step)) {
          writer.complete(
              results.computeIfAbsent(
                  report.graph(), graph -> writer.begin("", Instant.EPOCH, graph)),
              report);
        }
        steps.add(figures(results));
      }
    }
    return steps;
  }

  private static int partitionOf(Event event) {
    return Math.floorMod(event.key == null ? (int) event.time : event.key.hashCode(), 2);
  }

  private static Map<String, List<Number>> figures(Map<String, RunResult> results) {
    Map<String, List<Number>> figures = new TreeMap<>();
    results.forEach(
        (graph, result) ->
            figures.put(
                graph, List.of(result.getEdges(), result.getVertices(), result.getTotalWeight())));
    figures.values().removeIf(one -> one.get(0).longValue() == 0);
    return figures;
  }
}
