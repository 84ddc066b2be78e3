package io.dicut.topology.internal.config;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunStarted;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.sketch.InvalidInputException;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

/** The window of a run: what its settings ask for, and what its start has fixed. */
public final class Window {
  private Window() {}

  public static TimeRange of(RunStarted run) {
    return new TimeRange(
        run.getSince() == null ? TimeRange.ALL.since() : run.getSince().toEpochMilli(),
        run.getUntil() == null ? TimeRange.ALL.until() : run.getUntil().toEpochMilli());
  }

  /** Returns the window at some moment. One that moves ends just after it. */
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

  /** Gives a run the window that holds at its start. */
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

  /**
   * Tells whether a topic still has just the records of a snapshot, which may start later than the
   * topic.
   */
  public static boolean isUnchanged(List<OffsetRange> snapshot, List<OffsetRange> now) {
    return snapshot.size() == now.size()
        && IntStream.range(0, now.size())
            .allMatch(
                at ->
                    now.get(at).getEnd() == snapshot.get(at).getEnd()
                        && now.get(at).getStart() <= snapshot.get(at).getStart());
  }
}
