package io.dicut.topology.internal.config;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunStarted;
import io.dicut.sketch.InvalidInputException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The times of the records that a run counts, in milliseconds: from {@code since}, and before
 * {@code until}.
 */
public record Window(long since, long until) {
  public static final Window ALL = new Window(Long.MIN_VALUE, Long.MAX_VALUE);

  public static Window of(RunStarted run) {
    return new Window(
        run.getSince() == null ? ALL.since : run.getSince().toEpochMilli(),
        run.getUntil() == null ? ALL.until : run.getUntil().toEpochMilli());
  }

  /** Gives a run its window. One that moves ends just after the run's start. */
  public static void settle(RunStarted run, Settings settings) {
    Optional<Duration> length = settings.find(Catalog.WINDOW);
    Optional<Instant> until =
        settings
            .find(Catalog.UNTIL)
            .or(
                () ->
                    length.map(
                        moving -> Instant.ofEpochMilli(run.getStartedAt().toEpochMilli() + 1)));
    run.setUntil(until.orElse(null));
    run.setSince(
        length
            .map(span -> until.orElseThrow().minus(span))
            .or(() -> settings.find(Catalog.SINCE))
            .orElse(null));
  }

  /** Tells whether a record with that timestamp lies outside. One without a timestamp does not. */
  public boolean excludes(long timestamp) {
    return timestamp >= 0 && (timestamp < since || timestamp >= until);
  }

  public static boolean moves(Settings settings) {
    return settings.isGiven(Catalog.WINDOW) && !settings.isGiven(Catalog.UNTIL);
  }

  public static void check(Settings settings) {
    if (settings.isGiven(Catalog.WINDOW) && settings.isGiven(Catalog.SINCE)) {
      throw new InvalidInputException(
          "--window and --since both say where the window starts; leave out one");
    }
    if (!settings
        .find(Catalog.SINCE)
        .orElse(Instant.MIN)
        .isBefore(settings.find(Catalog.UNTIL).orElse(Instant.MAX))) {
      throw new InvalidInputException("--since must be before --until");
    }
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
