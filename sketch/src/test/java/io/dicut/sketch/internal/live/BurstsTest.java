package io.dicut.sketch.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Ranks;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Checks the scores against a recount of the rows, through puts, replacements, deletes and ageing.
 */
class BurstsTest {
  private record Row(int source, int target, double weight, boolean isRecent) {}

  private final Map<Long, Row> rows = new HashMap<>();
  private final LiveGraph graph = new LiveGraph(0.01, Long.MAX_VALUE, new HeapBudget(1 << 28));

  @ParameterizedTest
  @ValueSource(ints = {4, 9, 25, 60})
  void theScoresAreThoseOfARecount(int vertices) {
    Random random = new Random(vertices);
    for (int change = 0; change < 4000; change++) {
      long id = Ranks.mix(1 + random.nextInt(150));
      switch (random.nextInt(4)) {
        case 0 -> {
          rows.remove(id);
          graph.remove(id);
        }
        case 1 -> {
          rows.computeIfPresent(
              id, (same, row) -> new Row(row.source, row.target, row.weight, false));
          graph.age(id);
        }
        default -> put(id, randomRow(random, vertices, random.nextInt(3) > 0));
      }
      if (change % (4 * vertices) == 0 && !rows.isEmpty()) {
        IntStream.range(0, vertices).forEach(this::check);
      }
    }
  }

  @Test
  void theBestBlockIsExactlyScoredAndAtLeastHalfOfTheBest() {
    Random random = new Random(1);
    int found = 0;
    for (int trial = 0; trial < 150; trial++) {
      rows.keySet().forEach(graph::remove);
      rows.clear();
      for (int row = 0; row < 16; row++) {
        put(
            Ranks.mix(row + 1),
            new Row(random.nextInt(4), 4 + random.nextInt(4), 1, random.nextInt(8) > 0));
      }
      double best =
          IntStream.range(0, 256)
              .filter(set -> (set & 15) > 0 && set >= 16)
              .mapToDouble(set -> blockScore(vertex -> (set >> vertex & 1) > 0))
              .max()
              .orElseThrow();
      List<Bursts.Block> blocks = graph.bursts().blocks(0);
      // A vertex with one new pair belongs to no block that scores above 1.
      assertThat(best <= 1 || !blocks.isEmpty()).isTrue();
      if (best > 1) {
        Bursts.Block block = blocks.get(0);
        assertThat(block.score())
            .isBetween(best / 2, best + 1e-9)
            .isCloseTo(
                blockScore(
                    vertex ->
                        block.sources().contains(print(vertex))
                            || block.sinks().contains(print(vertex))),
                within(1e-9));
        found++;
      }
    }
    assertThat(found).isGreaterThan(20);
  }

  private double blockScore(IntPredicate has) {
    long pairs =
        IntStream.range(0, 16)
            .filter(
                pair ->
                    has.test(pair / 4) && has.test(4 + pair % 4) && isNew(pair / 4, 4 + pair % 4))
            .count();
    return pairs
        / IntStream.range(0, 8)
            .filter(has)
            .mapToDouble(vertex -> Math.sqrt(usual(vertex, vertex >= 4)))
            .sum();
  }

  private void check(int vertex) {
    Bursts bursts = graph.bursts();
    Set<Integer> others =
        rows.values().stream()
            .flatMap(row -> Stream.of(row.source, row.target))
            .collect(Collectors.toSet());
    assertThat(bursts.score(Bursts.Star.FAN_IN, print(vertex)))
        .isCloseTo(
            others.stream().filter(other -> isNew(other, vertex)).count() / usual(vertex, true),
            within(1e-9));
    assertThat(bursts.score(Bursts.Star.FAN_OUT, print(vertex)))
        .isCloseTo(
            others.stream().filter(other -> isNew(vertex, other)).count() / usual(vertex, false),
            within(1e-9));
    long olderPairs =
        rows.values().stream()
            .filter(row -> !row.isRecent)
            .map(row -> List.of(row.source, row.target))
            .distinct()
            .count();
    if (olderPairs > 0) {
      double net =
          others.stream()
              .mapToDouble(other -> weight(other, vertex, true) - weight(vertex, other, true))
              .sum();
      double oneWay =
          others.stream()
              .mapToDouble(
                  other -> Math.abs(weight(other, vertex, false) - weight(vertex, other, false)))
              .sum();
      double mean =
          rows.values().stream().filter(row -> !row.isRecent).mapToDouble(Row::weight).sum()
              / olderPairs;
      assertThat(bursts.score(net > 0 ? Bursts.Star.INFLOW : Bursts.Star.OUTFLOW, print(vertex)))
          .isCloseTo(Math.abs(net) / (mean + oneWay / 4), within(1e-6));
    }
    assertThat(graph.effectiveEdges())
        .isCloseTo(
            Math.pow(rows.values().stream().mapToDouble(Row::weight).sum(), 2)
                / rows.values().stream().mapToDouble(row -> row.weight * row.weight).sum(),
            within(1e-6));
  }

  private boolean isNew(int source, int target) {
    return weight(source, target, true) > 0
        && weight(target, source, true)
                + weight(source, target, false)
                + weight(target, source, false)
            == 0;
  }

  private double usual(int vertex, boolean entering) {
    return 1
        + rows.values().stream()
                .filter(row -> !row.isRecent && (entering ? row.target : row.source) == vertex)
                .map(row -> entering ? row.source : row.target)
                .distinct()
                .count()
            / 4.0;
  }

  private double weight(int source, int target, boolean recent) {
    return rows.values().stream()
        .filter(row -> row.source == source && row.target == target && row.isRecent == recent)
        .mapToDouble(Row::weight)
        .sum();
  }

  private void put(long id, Row row) {
    NamedEdge edge = new NamedEdge();
    edge.set("v" + row.source, "v" + row.target, row.weight);
    rows.put(id, row);
    graph.put(id, edge, row.isRecent);
  }

  private static Row randomRow(Random random, int vertices, boolean isRecent) {
    int source = random.nextInt(vertices);
    return new Row(
        source,
        (source + 1 + random.nextInt(vertices - 1)) % vertices,
        1 + random.nextInt(9),
        isRecent);
  }

  private static long print(int vertex) {
    return Fingerprints.ofName("v" + vertex);
  }
}
