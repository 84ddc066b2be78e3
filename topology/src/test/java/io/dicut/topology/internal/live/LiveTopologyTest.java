package io.dicut.topology.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.dicut.avro.RunResult;
import io.dicut.topology.internal.config.Catalog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LiveTopologyTest {
  private static final long WINDOW = 8000;

  /** What says which records are one edge. */
  enum Ids {
    KEY,
    FIELD,
    PAIR,
    RECORD
  }

  /** What the window judges. */
  enum Clock {
    NONE,
    TIMESTAMP,
    FIELD
  }

  private record Row(
      int partition,
      int id,
      int source,
      int target,
      int weight,
      String group,
      long time,
      String status) {
    boolean isDelete() {
      return status.equals("gone");
    }

    String json() {
      return "{'id':%d,'src':%d,'dst':%d,'w':%d,'g':'%s','t':%d,'s':'%s'}"
          .formatted(id, source, target, weight, group, time, status);
    }
  }

  /** Returns the edges that a run would find now, by the rules that docs/rows.md gives. */
  private static List<Row> oracle(List<Row> rows, Ids ids, Clock clock, boolean grouped, long now) {
    Map<List<Object>, Row> last = new LinkedHashMap<>();
    for (int at = 0; at < rows.size(); at++) {
      Row row = rows.get(at);
      boolean inside = clock == Clock.NONE || (row.time > now - WINDOW && row.time <= now);
      Object id =
          ids == Ids.RECORD
              ? at
              : ids == Ids.PAIR
                  ? List.of(row.source, row.target, grouped ? row.group : "")
                  : row.id;
      if (inside && row.status.equals("ok")) {
        last.put(List.of(id, row.partition), row);
      } else if ((row.isDelete() || ids != Ids.PAIR)
          && !(clock == Clock.TIMESTAMP && row.time > now)) {
        last.remove(List.of(id, row.partition));
      }
    }
    Map<Object, Row> heaviest = new HashMap<>();
    last.forEach(
        (key, row) ->
            heaviest.merge(
                key.get(0), row, (one, other) -> one.weight > other.weight ? one : other));
    return List.copyOf(heaviest.values());
  }

  @Property(seed = "21", tries = 120)
  void everyResultMatchesAnOracleAndItsSidesGiveItsEstimate(
      @ForAll long seed, @ForAll Ids ids, @ForAll Clock clock, @ForAll boolean grouped) {
    Random random = new Random(seed);
    Map<String, String> flags =
        new HashMap<>(
            Map.of(
                "dicut.weight.field", "w", "dicut.where", "s=ok", "dicut.delete.when", "s=gone"));
    flags.put(
        ids == Ids.FIELD ? "dicut.id.field" : "dicut.identity",
        ids == Ids.FIELD ? "id" : ids.name());
    Optional.of("8s")
        .filter(window -> clock != Clock.NONE)
        .ifPresent(window -> flags.put("dicut.window", window));
    Optional.of("t")
        .filter(field -> clock == Clock.FIELD)
        .ifPresent(field -> flags.put("dicut.time.field", field));
    Optional.of("g")
        .filter(field -> grouped)
        .ifPresent(field -> flags.put("dicut.group.by", field));
    List<Row> rows = new ArrayList<>();
    try (DrivenWatch watch = new DrivenWatch(flags, 3, grouped ? 2 : 1)) {
      for (int second = 0; second < 40; second++) {
        for (int count = second > 30 ? 0 : random.nextInt(second == 10 ? 9000 : 40);
            count > 0;
            count--) {
          int id = random.nextInt(40);
          int source = random.nextInt(9);
          String status =
              List.of("ok", "ok", "ok", "ok", "ok", "no", "gone").get(random.nextInt(7));

          Row row =
              new Row(
                  grouped && ids != Ids.PAIR ? id % 3 : random.nextInt(3),
                  id,
                  source,
                  (source + 1 + random.nextInt(8)) % 9,
                  rows.size() + 1,
                  "g" + random.nextInt(5),
                  watch.topic.now + random.nextInt(14_000) - 10_000,
                  status);
          rows.add(row);
          watch.send(row.partition, ids == Ids.KEY ? "k" + id : null, row.json(), row.time);
        }
        if (random.nextInt(8) == 0) {
          watch.restart();
        }
        if (random.nextInt(4) == 0) {
          watch.restartReader(random.nextInt(3));
        }
        watch.tick();
        assertMatches(watch, oracle(rows, ids, clock, grouped, watch.topic.now), grouped);
      }
    }
  }

  private static void assertMatches(DrivenWatch watch, List<Row> edges, boolean grouped) {
    Map<String, List<Row>> graphs =
        edges.stream().collect(Collectors.groupingBy(row -> grouped ? row.group : ""));
    assertThat(watch.results.keySet()).containsAll(graphs.keySet());
    Set<String> vertices = new HashSet<>();
    watch.results.forEach(
        (name, result) -> {
          List<Row> graph = graphs.getOrDefault(name, List.of());
          String prefix = grouped ? name + "\t" : "";
          double weight = graph.stream().mapToDouble(Row::weight).sum();
          double cut =
              graph.stream()
                  .filter(
                      row ->
                          "source".equals(watch.sides.get(prefix + row.source))
                              && "sink".equals(watch.sides.get(prefix + row.target)))
                  .mapToDouble(Row::weight)
                  .sum();
          graph.forEach(row -> vertices.addAll(List.of(prefix + row.source, prefix + row.target)));
          assertThat(List.of(result.getEdges(), result.getTotalWeight()))
              .as("graph '%s'", name)
              .isEqualTo(List.of((long) graph.size(), weight));
          assertThat(result.getEstimate() * weight).isCloseTo(cut, within(1e-6));
        });
    assertThat(watch.sides.keySet()).isEqualTo(vertices);
  }

  private static void sendRandom(DrivenWatch watch, Random random, int edges, String group) {
    for (int at = 0; at < edges; at++) {
      watch.send(
          0,
          null,
          "{'src':%d,'dst':%d,'g':'%s'}".formatted(random.nextInt(300), random.nextInt(300), group),
          watch.topic.now);
    }
  }

  @Test
  void anIdleTaskStoresNothingAndARestartMovesNoVertex() {
    try (DrivenWatch watch = new DrivenWatch(Map.of(), 1)) {
      sendRandom(watch, new Random(1), 1500, "");
      watch.settle();
      Map<String, String> sides = Map.copyOf(watch.sides);
      Map<Bytes, byte[]> store = watch.graphs.get(0).commit();
      watch.settle();
      assertThat(watch.graphs.get(0).commit()).containsExactlyEntriesOf(store);
      RunResult before = watch.results.get("");

      watch.restart();
      watch.settle();

      assertThat(watch.sides).hasSize(300).isEqualTo(sides);
      assertThat(watch.results.get(""))
          .isNotSameAs(before)
          .extracting(RunResult::getEstimate, RunResult::getSwitched, RunResult::getRecords)
          .containsExactly(before.getEstimate(), 0L, 1500L);
    }
  }

  @Test
  void theStoreFollowsTheWindowAndNotItsHistory() {
    try (DrivenWatch watch = new DrivenWatch(Map.of("dicut.window", "3s"), 1)) {
      Random random = new Random(2);
      IntSummaryStatistics sizes = new IntSummaryStatistics();
      for (int second = 0; second < 24; second++) {
        sendRandom(watch, random, 2000, "");
        watch.tick();

        if (second >= 9) {
          sizes.accept(watch.graphs.get(0).commit().size());
        }
      }
      assertThat(sizes.getMax()).isLessThan(sizes.getMin() * 6 / 5);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "max-edges, 50, limit of 50 edges; raise --max-edges",
    "max-graphs, 1, raise --max-graphs"
  })
  void aGraphPastALimitFailsAloneAndComesBackWholeWithMoreRoom(
      String limit, String value, String said) {
    try (DrivenWatch watch =
        new DrivenWatch(Map.of("dicut.group.by", "g", "dicut." + limit, value), 1)) {
      watch.send(0, null, "{'src':1,'dst':2,'g':'small'}", watch.topic.now);
      IntStream.range(0, 6000)
          .forEach(
              at ->
                  watch.send(
                      0,
                      null,
                      "{'src':%d,'dst':0,'g':'large'}".formatted(at + 1),
                      watch.topic.now));
      watch.send(0, null, "{'src':2,'dst':3,'g':'small'}", watch.topic.now);
      watch.settle();
      assertThat(watch.results.get("large").getError()).contains(said);
      assertThat(watch.results.get("small").getEdges()).isEqualTo(2);

      watch.settings = watch.settings.without(Catalog.MAX_EDGES).without(Catalog.MAX_GRAPHS);
      watch.restart();
      watch.settle();

      assertThat(watch.results.get("large").getEdges()).isEqualTo(6000);
    }
  }

  @Test
  void storedEdgesAreRefusedUnderOtherSettingsButNotUnderAnotherThreshold() {
    try (DrivenWatch watch = new DrivenWatch(Map.of("dicut.where", "s=ok"), 1)) {
      watch.tick();
      watch.settings = watch.settings.with(Catalog.THRESHOLD, "0.6");
      watch.restart();
      watch.settings = watch.settings.with(Catalog.WHERE, "s=no");

      assertThatThrownBy(watch::restart).hasMessageContaining("--where 's=ok', not 's=no'");
    }
  }

  @Test
  void aChangeToALongSettingIsShownWhereItIs() {
    String names =
        "payer!="
            + IntStream.range(0, 99).mapToObj(at -> "acct-" + at).collect(Collectors.joining(","));
    try (DrivenWatch watch = new DrivenWatch(Map.of("dicut.where", names), 1)) {
      watch.tick();
      watch.settings = watch.settings.with(Catalog.WHERE, names + ",newcomer");
      assertThatThrownBy(watch::restart)
          .hasMessageContainingAll("acct-98', not ", "acct-98,newcomer'");
    }
  }

  @Test
  void aTabInAGroupOrAVertexGivesKeysThatDiffer() {
    try (DrivenWatch watch = new DrivenWatch(Map.of("dicut.group.by", "g"), 1)) {
      watch.send(null, "{'src':'c','dst':'x','g':'a\\tb'}");
      watch.send(null, "{'src':'y','dst':'b\\tc','g':'a'}");
      watch.settle();
      assertThat(watch.sides)
          .hasSize(4)
          .containsEntry("a\tb\tc", "sink")
          .containsEntry("a\u2409tb\tc", "source");
    }
  }
}
