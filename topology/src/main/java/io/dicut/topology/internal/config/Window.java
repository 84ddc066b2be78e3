package io.dicut.topology.internal.config;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunStarted;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.sketch.InvalidInputException;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

/** Works out a run's time window from its settings, and reads it back from a started run. */
public final class Window {
  private Window() {}

  public static TimeRange of(RunStarted run) {
    return new TimeRange(
        run.getSince() == null ? TimeRange.ALL.since() : run.getSince().toEpochMilli(),
        run.getUntil() == null ? TimeRange.ALL.until() : run.getUntil().toEpochMilli());
  }

  /** Returns the window at a given moment. A moving window ends just after that moment. */
  public static TimeRange at(Instant now, Settings settings) {
    try {
      return TimeRange.of(
          settings.find(Catalog.WINDOW),
          settings.find(Catalog.SINCE),
          settings.find(Catalog.UNTIL),
          now);
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(String.valueOf(e.getMessage()), e);
    }
  }

  /** Records in a run the window that applies at its start time. */
  public static void settle(RunStarted run, Settings settings) {
    TimeRange range = at(run.getStartedAt(), settings);
    run.setSince(range.start().orElse(null));
    run.setUntil(range.end().orElse(null));
  }

  public static boolean moves(Settings settings) {
    return settings.isGiven(Catalog.WINDOW) && !settings.isGiven(Catalog.UNTIL);
  }

  public static void check(Settings settings) {
    var unused = at(Instant.EPOCH, settings);
  }

  /** Tells whether no record has been added to or deleted from a snapshot's range of offsets. */
  public static boolean isUnchanged(List<OffsetRange> snapshot, List<OffsetRange> now) {
    return snapshot.size() == now.size()
        && IntStream.range(0, now.size())
            .allMatch(
                at ->
                    now.get(at).getEnd() == snapshot.get(at).getEnd()
                        && now.get(at).getStart() <= snapshot.get(at).getStart());
  }
}
