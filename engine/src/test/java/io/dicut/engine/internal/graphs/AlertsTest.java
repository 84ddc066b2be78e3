package io.dicut.engine.internal.graphs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.dicut.engine.internal.alerts.AlertEvent;
import io.dicut.engine.internal.alerts.AlertKind;
import io.dicut.engine.internal.intake.WindowRule;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * A span is 100 ms and the window 24 spans. Ordinary traffic is 200 rows a span among 300 vertices.
 */
class AlertsTest {
  private static final int SPAN = 100;

  private final DrivenEngine driven = new DrivenEngine();
  private final Random random = new Random(1);
  private long id;

  @BeforeEach
  void window() {
    driven.window = new WindowRule(24 * SPAN, true);
    driven.gap = 0.5;
    driven.spareSteps = 10_000;
  }

  @AfterEach
  void close() {
    driven.close();
  }

  @Test
  void aFanFiresOnceAndResolvesUnderTheSameIdAcrossRestarts() {
    learn();
    fan("hub", 0, 40);
    driven.publish();
    driven.start();
    fan("hub", 40, 60);
    driven.publish();
    assertThat(driven.alerts)
        .singleElement()
        .satisfies(
            alert -> {
              assertThat(alert.kind()).isEqualTo(AlertKind.FAN_IN);
              assertThat(alert.leader().orElseThrow().name()).isEqualTo("hub");
              assertThat(alert.flow().sourceCount()).isEqualTo(40);
              assertThat(alert.score()).isEqualTo(40);
            });
    assertThat(driven.start().publish().alerts().open()).hasSize(1);
    traffic(2, 200);
    assertThat(driven.alerts)
        .extracting(AlertEvent::id, AlertEvent::isFiring)
        .containsExactly(
            tuple(driven.alerts.get(0).id(), true), tuple(driven.alerts.get(0).id(), false));
  }

  @Test
  void nothingFiresWhileItLearnsUnlessTheLevelIsFixed() {
    driven.levels = Map.of(AlertKind.FAN_OUT, 20.0);
    driven.start();
    traffic(14, 200);
    fan("hub", 0, 40);
    IntStream.range(0, 40).forEach(payee -> pay("spreader", "new-" + payee, 1));
    assertThat(driven.publish().alerts().spansToLearn()).isPositive();
    assertThat(driven.alerts).extracting(AlertEvent::kind).containsExactly(AlertKind.FAN_OUT);
  }

  @Test
  void aSecondBurstDoesNotHideBehindTheFirstAndABlockIsOneAlert() {
    learn();
    fan("hub", 0, 40);
    driven.publish();
    IntStream.range(0, 49).forEach(pair -> pay("s" + pair / 7, "t" + pair % 7, 1));
    driven.publish();
    assertThat(driven.alerts)
        .extracting(AlertEvent::kind)
        .containsExactly(AlertKind.FAN_IN, AlertKind.BLOCK);
    assertThat(driven.alerts.get(1).flow().edges()).isEqualTo(49);
  }

  @Test
  void afterASilenceNothingIsScored() {
    learn();
    traffic(30, 0);
    fan("hub", 0, 40);
    assertThat(driven.publish().alerts().isScoring()).isFalse();
    assertThat(driven.alerts).isEmpty();
  }

  @Test
  void aServiceThatStopsAnsweringIsNamed() {
    driven.start();
    for (int span = 0; span < 50; span++) {
      for (int request = 0; request < 20; request++) {
        pay("client-" + request % 5, "service", 1);
        if (span < 49) {
          pay("service", "client-" + request % 5, 1);
        }
      }
      traffic(1, 200);
    }
    assertThat(driven.alerts)
        .filteredOn(AlertEvent::isFiring)
        .extracting(AlertEvent::kind, alert -> alert.leader().orElseThrow().name())
        .contains(tuple(AlertKind.VOLUME, "service"));
  }

  @Test
  void aGiantPaymentAQuietNightAndAFillingOrDrainingWindowLeaveTheFigureSilent() {
    driven.threshold = 0.5;
    driven.levels = Map.of(AlertKind.SHIFT, 0.1);
    driven.start();
    traffic(50, 200);
    pay("v1", "v2", 1e6);
    traffic(30, 200);
    traffic(30, 5);
    traffic(40, 200);
    traffic(30, 0);
    assertThat(driven.alerts)
        .extracting(AlertEvent::kind)
        .contains(AlertKind.VOLUME)
        .doesNotContain(AlertKind.THRESHOLD, AlertKind.SHIFT);
  }

  @Test
  void theFigureAlertsNameWhoPushedIt() {
    driven.threshold = 0.7;
    double off = Double.POSITIVE_INFINITY;
    driven.levels = Map.of(AlertKind.SHIFT, 2.0, AlertKind.FAN_IN, off, AlertKind.VOLUME, off);
    learn();
    fan("hub", 0, 8000);
    traffic(1, 200);
    assertThat(driven.alerts)
        .filteredOn(alert -> alert.kind() == AlertKind.THRESHOLD || alert.kind() == AlertKind.SHIFT)
        .hasSize(2)
        .allSatisfy(alert -> assertThat(alert.leader().orElseThrow().name()).isEqualTo("hub"));
    traffic(30, 200);
    assertThat(driven.publish().alerts().open()).map(AlertEvent::kind).isEmpty();
  }

  @Test
  void aGraphStopsAtItsLimitOfOpenAlertsAndSaysSo() {
    learn();
    IntStream.range(0, 120).forEach(hub -> fan("hub-" + hub, 20 * hub, 20 * hub + 20));
    IntStream.range(0, 20).forEach(turn -> driven.publish());
    GraphReport report = driven.reports.get("");
    assertThat(report.alerts().open())
        .hasSize(100)
        .containsExactlyInAnyOrderElementsOf(driven.alerts);
    assertThat(report.warnings()).extracting(Warning::code).contains(WarningCode.ALERTS_LEFT_OUT);
  }

  private void learn() {
    driven.start();
    traffic(48, 200);
    assertThat(driven.publish().alerts().spansToLearn()).isZero();
    traffic(2, 200);
    driven.alerts.clear();
  }

  private void traffic(int spans, int rowsInASpan) {
    for (int half = 0; half < 2 * spans; half++) {
      for (int row = 0; row < rowsInASpan / 2; row++) {
        pay("v" + random.nextInt(300), "v" + random.nextInt(300), 1);
      }
      driven.publish();
      driven.now += SPAN / 2;
    }
  }

  private void fan(String hub, int from, int to) {
    IntStream.range(from, to).forEach(payer -> pay("new-" + payer, hub, 1));
  }

  private void pay(String payer, String payee, double amount) {
    driven.put("", ++id, payer, payee, amount);
  }
}
