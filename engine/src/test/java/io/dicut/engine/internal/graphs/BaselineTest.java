package io.dicut.engine.internal.graphs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dicut.engine.internal.intake.WindowRule;
import io.dicut.sketch.internal.live.VertexChange;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class BaselineTest {
  @AutoClose final DrivenEngine live = new DrivenEngine();

  /** Makes the optimum that share, with a path of two edges. */
  private GraphReport at(double share) {
    live.put("", 1, "a", "b", share);
    live.put("", 2, "b", "c", 1 - share);
    return live.publish();
  }

  private static void assertDriversAddUp(GraphReport report) {
    assertThat(report.move().drivers().stream().mapToDouble(VertexChange::change).sum())
        .isCloseTo(report.estimate() - report.move().baseline(), within(1e-9));
  }

  @Test
  void aSlowDriftMovesOnceItAddsUpAndItsDriversAddUpToIt() {
    live.start();
    List<GraphReport> reports =
        DoubleStream.of(0.6, 0.604, 0.608, 0.612, 0.616).mapToObj(this::at).toList();
    assertThat(reports)
        .map(report -> report.move().moved())
        .containsExactly(false, false, false, true, false);
    assertThat(reports.get(3).move().baseline()).isCloseTo(0.6, within(1e-12));
    reports.subList(1, 5).forEach(BaselineTest::assertDriversAddUp);
  }

  @Test
  void theThresholdIsCrossedFromOneSureSideToTheOtherAndNotByAnEmptyGraph() {
    live.threshold = 0.7;
    live.start();
    assertThat(at(0.6).move().thresholdSide()).isEqualTo("below");
    live.start();
    assertThat(at(0.8).move().thresholdCrossed()).isEqualTo("up");
    live.remove("", 1);
    live.remove("", 2);
    assertThat(live.publish().move()).isEqualTo(GraphReport.Move.NONE);
    assertThat(at(0.8).move()).extracting("thresholdCrossed", "moved").containsExactly(null, false);
    assertThat(at(0.6).move().thresholdCrossed()).isEqualTo("down");
    assertThat(GraphReport.thresholdSide(0.6, 0.8, 0.7)).isEqualTo("unsure");
  }

  /** With ten vertices, the ten drivers are all of them. */
  @Property(seed = "27", tries = 12)
  void theDriversAddUpThroughRestartsAtAnyMoment(@ForAll long seed, @ForAll boolean grouped) {
    Random random = new Random(seed);
    String graph = grouped ? "g" : "";
    try (DrivenEngine driven = new DrivenEngine()) {
      driven.grouped = grouped;
      // The solver would take most of the time.
      driven.gap = 1;
      driven.window = new WindowRule(10, false);
      driven.start();
      for (int step = 0; step < 200; step++) {
        // Now and then so many that old pages are reclaimed.
        for (int left = random.nextInt(step % 50 == 9 ? 9000 : 4); left > 0; left--) {
          if (random.nextInt(3) == 0) {
            driven.remove(graph, random.nextInt(15));
          } else {
            driven.put(
                graph,
                random.nextInt(15),
                random.nextInt(10),
                random.nextInt(10),
                1 + random.nextInt(9));
          }
        }
        driven.now += random.nextInt(30) == 0 ? 20 : random.nextInt(2);
        switch (random.nextInt(5)) {
          case 0 -> driven.start();
          case 1 -> driven.engine.catchUp(1);
          case 2 -> driven.engine.repair(100, true);
          default -> {
            driven.publish();
            GraphReport report = driven.reports.get(graph);
            if (report != null && report.move().baseline() != null) {
              assertThat(report.warnings()).isEmpty();
              assertDriversAddUp(report);
            }
          }
        }
      }
    }
  }

  @Test
  void aMoveAfterARestartNamesThoseWhoMadeItAndNoOthers() {
    live.start();
    IntStream.range(0, 200).forEach(at -> live.put("", at, "v" + at, "v" + (at + 1), 1));
    live.publish();
    live.put("", 1000, "early", "shop", 1);
    live.publish();
    live.start();
    live.put("", 1001, "late", "shop", 30);
    GraphReport report = live.publish();
    assertThat(report.move().moved()).isTrue();
    assertThat(report.move().drivers())
        .map(VertexChange::name)
        .containsExactly("shop", "late", "early");
    assertDriversAddUp(report);
  }

  @Test
  void driversThatRoundingHidesAreSaidToBeMissing() {
    live.start();
    live.put("", 1, "a", "b", 1e16);
    live.put("", 2, "b", "a", 1e16);
    live.put("", 3, "c", "d", 1);
    live.publish();
    live.remove("", 1);
    live.remove("", 2);
    assertThat(live.publish().warnings())
        .map(Warning::code)
        .containsExactly(WarningCode.DRIVERS_INCOMPLETE);
  }

  @Test
  void aNewListOfExcludedVerticesNeedsOnlyARestart() {
    live.start();
    assertThat(at(0.6).edges()).isEqualTo(2);
    live.excluded = new EngineRules.Excluded((name, at, length) -> name[at] == 'c', 1);
    GraphReport without = live.start().publish();
    assertThat(without.edges()).isEqualTo(1);
    assertThat(without.warnings())
        .map(Warning::code)
        .containsExactly(WarningCode.DRIVERS_INCOMPLETE);
    assertThat(live.sides).containsOnlyKeys("/a", "/b");
    live.excluded = EngineRules.Excluded.NONE;
    assertThat(live.start().publish().edges()).isEqualTo(2);
  }

  @Test
  void theClockHoldsStillAfterARestartWithAnEarlierTime() {
    live.window = new WindowRule(1000, false);
    live.start();
    at(0.6);
    long then = live.now;
    live.now -= 600_000;
    assertThat(live.start().publish().edges()).isEqualTo(2);
    assertThat(live.engine.clock()).isEqualTo(then);
  }
}
