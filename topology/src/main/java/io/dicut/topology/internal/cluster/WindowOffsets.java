package io.dicut.topology.internal.cluster;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunStarted;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.topology.internal.config.SourceTopic;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Skips the records before a run's window, by looking up each partition's offset for its start. */
public final class WindowOffsets {
  private WindowOffsets() {}

  /** Moves the run's start offsets forward, and returns warnings if the window may lack records. */
  public static List<Warning> narrow(RunStarted run, SourceTopic topic, Topics topics) {
    List<Warning> warnings = new ArrayList<>();
    // Kafka indexes only record timestamps, so with --time-field everything must be read.
    boolean byTimestamps = !run.getSettings().containsKey(RowRules.TIME);
    if (run.getSince() != null) {
      long[] oldest = topics.offsetsAt(topic, Instant.EPOCH);
      long[] starts = topics.offsetsAt(topic, run.getSince());
      int shortened = 0;
      for (OffsetRange range : run.getOffsets()) {
        long start = starts[range.getPartition()];
        shortened += range.getStart() > 0 && start == oldest[range.getPartition()] ? 1 : 0;
        if (byTimestamps) {
          range.setStart(
              start < 0
                  ? range.getEnd()
                  : Math.min(range.getEnd(), Math.max(range.getStart(), start)));
        }
      }
      if (shortened > 0) {
        warnings.add(
            WarningCode.WINDOW_BEYOND_RETENTION.warning(
                "the window reaches back past what the topic still holds in "
                    + shortened
                    + " of "
                    + topic.partitions()
                    + " partitions, so records of it may have been deleted; raise retention.ms, or shorten the window"));
      }
    }
    if (byTimestamps
        && run.getUntil() != null
        && run.getUntil().isBefore(run.getStartedAt())
        && Topics.isCompacted(topics.config(topic.name()))
        && Arrays.stream(topics.offsetsAt(topic, run.getUntil())).anyMatch(offset -> offset >= 0)) {
      warnings.add(
          WarningCode.WINDOW_COMPACTED.warning(
              "the topic is compacted and has records from after the window, which may have removed some inside it"));
    }
    return warnings;
  }
}
