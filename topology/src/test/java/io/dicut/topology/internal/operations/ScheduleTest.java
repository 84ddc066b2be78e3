package io.dicut.topology.internal.operations;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunRequested;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.passes.control.EndedRun;
import io.dicut.topology.internal.passes.instance.ControlView;
import io.dicut.topology.internal.result.Results;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ScheduleTest {
  private static final Settings SETTINGS =
      Settings.DEFAULTS
          .with(Catalog.TOPIC, "edges")
          .with(Catalog.SEED, "random")
          .with(Catalog.EVERY, "10m");
  private static final ControlView NEW =
      new ControlView(Optional.empty(), List.of(), List.of(), 0, 0);

  private final Schedule schedule = schedule(SETTINGS);
  private final RunResult last = completedAtMinuteZero();
  private final ControlView afterOneRun =
      new ControlView(
          Optional.empty(),
          List.of(),
          List.of(new EndedRun(5, "a", 9, last, ByteBuffer.allocate(0))),
          0,
          0);

  @Test
  void theFirstRunIsDueAtOnceUnderAnIdThatAllInstancesShare() {
    assertThat(schedule.due(minute(0), NEW, upTo(100)))
        .isPresent()
        .isEqualTo(schedule(SETTINGS).due(minute(3), NEW, upTo(101)));
  }

  @Test
  void aChangedTopicIsDueOnlyAfterThePeriod() {
    assertThat(schedule.due(minute(9), afterOneRun, upTo(101))).isEmpty();
    assertThat(schedule.due(minute(10), afterOneRun, upTo(101))).isPresent();
  }

  @Test
  void anUnchangedTopicSkipsItsTurnAndWaitsForTheNext() {
    assertThat(schedule.due(minute(10), afterOneRun, upTo(100))).isEmpty();
    assertThat(schedule.due(minute(11), afterOneRun, upTo(101))).isEmpty();
    assertThat(schedule.due(minute(20), afterOneRun, upTo(101))).isPresent();
  }

  @Test
  void changedSettingsCountAsAChange() {
    Schedule larger = schedule(SETTINGS.with(Catalog.BUDGET, "5000"));

    assertThat(larger.due(minute(10), afterOneRun, upTo(100))).isPresent();
  }

  @Test
  void aFailureIsRetriedUnlessThisProcessMetBadInput() {
    Results.fail(last, "the registry is down", false);
    assertThat(schedule.due(minute(10), afterOneRun, upTo(100))).isPresent();

    Results.fail(last, "a bad record", true);
    assertThat(schedule.due(minute(10), afterOneRun, upTo(100))).isEmpty();
    Schedule restarted = new Schedule(SETTINGS, minute(5));
    assertThat(restarted.due(minute(10), afterOneRun, upTo(100))).isPresent();
  }

  @Test
  void enoughNewRecordsNeedNoClock() {
    Schedule counting =
        schedule(SETTINGS.with(Catalog.EVERY, "off").with(Catalog.AFTER_RECORDS, "50"));

    assertThat(counting.due(minute(999), afterOneRun, upTo(149))).isEmpty();
    assertThat(counting.due(minute(1), afterOneRun, upTo(150))).isPresent();
  }

  @Test
  void nothingIsDueWhileARequestWaits() {
    ControlView busy =
        new ControlView(Optional.empty(), List.of(new RunRequested("b", null)), List.of(), 0, 0);

    assertThat(schedule.due(minute(10), busy, upTo(100))).isEmpty();
  }

  private static Schedule schedule(Settings settings) {
    return new Schedule(settings, minute(-1));
  }

  private static RunResult completedAtMinuteZero() {
    RunResult result =
        Results.of(
            "5-000000", Map.of("topic", "edges", "seed", "77"), minute(0), List.of(), minute(0));
    result.setStatus(Results.COMPLETED);
    result.setTopic("edges");
    result.setFinishedAt(minute(1));
    result.setOffsets(upTo(100));
    return result;
  }

  private static List<OffsetRange> upTo(long end) {
    return List.of(new OffsetRange(0, 0L, end, null));
  }

  private static Instant minute(int minute) {
    return Instant.parse("2030-01-01T00:00:00Z").plusSeconds(60L * minute);
  }
}
