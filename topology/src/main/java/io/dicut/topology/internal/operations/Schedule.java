package io.dicut.topology.internal.operations;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.Window;
import io.dicut.topology.internal.passes.control.EndedRun;
import io.dicut.topology.internal.passes.instance.ControlView;
import io.dicut.topology.internal.result.Results;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a monitor asks for a run. It is handed the clock and the offsets, and does no I/O.
 */
final class Schedule {
  private static final Duration RETRY = Duration.ofMinutes(1);

  private final Settings settings;
  private final Instant startedAt;
  private final Duration every;
  private Instant lastSkipped = Instant.EPOCH;

  Schedule(Settings settings, Instant startedAt) {
    this.startedAt = startedAt;
    this.settings = settings;
    every = settings.get(Catalog.EVERY);
  }

  /**
   * Returns a request id if a run is due. All instances pick the same id, so only one run starts.
   */
  Optional<String> due(Instant now, ControlView view, List<OffsetRange> offsets) {
    if (!view.isIdle()) {
      return Optional.empty();
    }
    RunResult last =
        view.ended().stream()
            .map(EndedRun::result)
            .filter(result -> settings.get(Catalog.TOPIC).equals(result.getTopic()))
            .reduce((older, newer) -> newer)
            .orElse(null);
    return hasGrown(now, last, offsets) || isTime(now, last, offsets)
        ? Optional.of("scheduled-after-" + view.lastEndedNumber())
        : Optional.empty();
  }

  private boolean hasGrown(Instant now, @Nullable RunResult last, List<OffsetRange> offsets) {
    // A run that failed before its snapshot has no offsets to count from. Wait before retrying.
    if (last != null
        && last.getOffsets().isEmpty()
        && now.isBefore(last.getFinishedAt().plus(RETRY))) {
      return false;
    }
    long growth = written(offsets) - (last == null ? 0 : written(last.getOffsets()));
    return settings.find(Catalog.AFTER_RECORDS).filter(wanted -> growth >= wanted).isPresent();
  }

  private boolean isTime(Instant now, @Nullable RunResult last, List<OffsetRange> offsets) {
    if (every.isZero()) {
      return false;
    }
    if (last == null) {
      return true;
    }
    if (now.isBefore(last.getStartedAt().plus(every)) || now.isBefore(lastSkipped.plus(every))) {
      return false;
    }
    // Retry bad records once after a restart, since the new settings may be able to read them.
    boolean settled =
        (last.getBadInput() || last.getRejects() > 0)
            ? last.getFinishedAt().isAfter(startedAt)
            : Results.isCompleted(last);
    if (settled
        && !Window.moves(settings)
        && Window.isUnchanged(last.getOffsets(), offsets)
        && asksTheSame(last)) {
      lastSkipped = now;
      return false;
    }
    return true;
  }

  private boolean asksTheSame(RunResult last) {
    Map<String, String> before = new HashMap<>(last.getSettings());
    Map<String, String> wanted = settings.sentWithRun();
    if (Catalog.RANDOM_SEED.equals(wanted.get(Catalog.SEED.name()))) {
      before.put(Catalog.SEED.name(), Catalog.RANDOM_SEED);
    }
    return before.equals(wanted);
  }

  private static long written(List<OffsetRange> offsets) {
    return offsets.stream().mapToLong(OffsetRange::getEnd).sum();
  }
}
