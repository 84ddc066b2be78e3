package io.dicut.app.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.RunResult;
import io.dicut.topology.internal.result.Results;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HistoryTest {
  private static final int WEEK = 7 * 86_400;

  private static RunResult result(String graph, long second, boolean moved) {
    RunResult result =
        Results.of("run-" + second, Map.of(), Instant.EPOCH, List.of(), Instant.EPOCH);
    result.setFinishedAt(Instant.ofEpochSecond(second));
    result.setStatus(Results.COMPLETED);
    result.setTopic("t");
    result.setGraph(graph);
    result.setEstimate(0.6);
    result.setPreviousEstimate(0.5);
    result.setMoved(moved);
    return result;
  }

  private static List<Long> seconds(List<Point> points) {
    return points.stream().map(point -> point.at / 1000).toList();
  }

  @Test
  void aWeekIsThinnedSoThatEachSpanIsCoveredAndEveryMoveStaysAlsoAfterARestart() {
    History history = new History("t");
    history.add(result(null, WEEK, false));
    for (int second = 0; second < WEEK; second += 10) {
      history.recall(result(null, second, second % 7000 == 0));
    }

    List<Long> kept = seconds(history.points(""));
    assertThat(kept).hasSizeLessThan(600).isSorted().endsWith((long) WEEK);
    assertThat(kept).filteredOn(second -> second % 7000 == 0).hasSize(WEEK / 7000 + 1);
    for (int span : new int[] {900, 3600, 86_400, WEEK}) {
      for (int next = 1; next < kept.size(); next++) {
        if (kept.get(next) > WEEK - span) {
          assertThat(kept.get(next) - kept.get(next - 1)).isLessThan(span / 15);
        }
      }
    }
  }

  @Test
  void resultsInAnyOrderAndTwiceAreKeptAndCountedOnce() {
    List<Runnable> calls = new ArrayList<>();
    History history = new History("t");
    for (int second = 0; second < 300; second++) {
      RunResult result = result("g", second, second % 3 == 0);
      calls.add(() -> history.recall(result));
      calls.addAll(Collections.nCopies(second < 270 ? 0 : 2, () -> history.add(result)));
    }
    Collections.shuffle(calls, new Random(1));
    calls.forEach(Runnable::run);

    assertThat(seconds(history.points("g"))).hasSize(300).isSorted();
    assertThat(seconds(history.recent())).hasSize(200).startsWith(100L).endsWith(299L);
    assertThat(history.counts().get("g")).isEqualTo(new History.Counts(30, 0, 10, 0));
  }

  @Test
  void aFloodOfMovesPushesOutNeitherACrossingNorAQuietGraphsMove() {
    History history = new History("t", 100_000, true);
    RunResult crossing = result("g0", 1, true);
    crossing.setThresholdCrossed("up");
    history.add(crossing);
    history.add(result("quiet", 1, true));
    for (int second = 2; second < 500; second++) {
      history.add(result("quiet", second, false));
      for (int graph = 0; graph < 20; graph++) {
        history.add(result("g" + graph, second, true));
      }
    }

    assertThat(seconds(history.points("g0"))).startsWith(1L).endsWith(499L);
    assertThat(seconds(history.points("quiet"))).startsWith(1L).endsWith(499L);
    assertThat(bytes(history)).isBetween(50_000L, 100_000L);
    assertThat(history.hasLostGraphs()).isFalse();
    assertThat(history.latest())
        .filteredOn(latest -> !latest.lostAlerts())
        .map(History.Latest::graph)
        .containsExactly("quiet");
  }

  @Test
  void whenNotEveryGraphCanKeepAMoveTheNewestMovesStay() {
    History history = new History("t", 103_000, true);
    for (int graph = 0; graph < 110; graph++) {
      history.add(result("g" + graph, graph, true));
      history.add(result("g" + graph, 1000, false));
    }

    assertThat(seconds(history.points("g0"))).containsExactly(1000L);
    assertThat(seconds(history.points("g80"))).containsExactly(80L, 1000L);
  }

  @Test
  void withMoreGraphsThanFitTheStalestGoUnlessTheyAlert() {
    History history = new History("t", 100_000, true);
    RunResult above = result("above", 0, false);
    above.setThresholdSide("above");
    history.add(above);
    IntStream.range(0, 5000).forEach(graph -> history.add(result("g" + graph, graph, false)));

    assertThat(bytes(history)).isLessThan(100_000);
    assertThat(history.latest("g0")).isEmpty();
    assertThat(history.latest("above")).isPresent();
    assertThat(history.latest("g4900")).isPresent();
    assertThat(history.hasLostGraphs()).isTrue();
    assertThat(history.counts()).hasSize(History.MOST_LABELS + 1);
  }

  private static long bytes(History history) {
    return history.latest().stream()
        .flatMap(latest -> history.points(latest.graph()).stream())
        .mapToLong(Point::bytes)
        .sum();
  }
}
