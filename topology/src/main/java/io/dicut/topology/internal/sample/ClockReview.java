package io.dicut.topology.internal.sample;

import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.text.Text;
import io.dicut.rows.internal.times.TimeFormat;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Warns when a window is applied to the records' timestamps, but those are probably not the times
 * that the user means.
 */
record ClockReview(TimeRange window) {
  private static final long DAY = Duration.ofDays(1).toMillis();
  // A date, or a time without its offset, may be this far from the instant that it stands for.
  private static final long UNZONED = DAY + Duration.ofHours(14).toMillis();
  private static final Pattern ZONED =
      Pattern.compile("[\\d.]+|.*:\\d\\d.*(Z|UTC|GMT|[-+]\\d\\d(:?\\d\\d)?)");
  private static final int ROWS_FOR_EACH_OUTSIDE = 20;

  /** Finds timestamps that a producer gave in seconds or microseconds. */
  Optional<Warning> unit(List<ConsumerRecord<byte[], byte[]>> records) {
    TimeRange plausible = new TimeRange(TimeFormat.YEAR_1980, TimeFormat.YEAR_2201);
    if (!plausible.contains(window.since()) && !plausible.contains(window.until())) {
      return Optional.empty();
    }
    return records.stream()
        .filter(record -> record.timestamp() > 0 && !plausible.contains(record.timestamp()))
        .findFirst()
        .map(
            record ->
                WarningCode.TIMESTAMP_UNIT.warning(
                    "partition "
                        + record.partition()
                        + ", offset "
                        + record.offset()
                        + " is stamped "
                        + record.timestamp()
                        + ", which looks like "
                        + (record.timestamp() < TimeFormat.YEAR_1980
                            ? "seconds"
                            : "microseconds or less")
                        + ", but the window reads timestamps as milliseconds; have the producer give milliseconds, or judge a field of the rows with --time-field"));
  }

  /**
   * Finds rows whose own times all lie well outside the window that their records are in, as after
   * a snapshot of a table. One field that agrees with the timestamps is enough to trust them.
   *
   * @param timestamps the timestamp of each of the sample's rows
   */
  Optional<Warning> ownTimes(Sample sample, List<Long> timestamps, List<Integer> timeColumns) {
    long[] outsideWindow =
        timeColumns.stream()
            .mapToLong(column -> outsideWindow(sample, timestamps, column))
            .toArray();
    if (outsideWindow.length == 0
        || LongStream.of(outsideWindow)
            .anyMatch(rows -> ROWS_FOR_EACH_OUTSIDE * rows < timestamps.size())) {
      return Optional.empty();
    }
    // Suggests the field that agrees best with the window. That is more likely the event's
    // time than, say, a date of birth.
    int nearest =
        IntStream.range(0, outsideWindow.length)
            .boxed()
            .min(Comparator.comparingLong(at -> outsideWindow[at]))
            .orElseThrow();
    return Optional.of(
        WarningCode.WRONG_CLOCK.warning(
            "the window judges the records' timestamps, but the rows have times of their own, far from those: by "
                + sample.label(timeColumns.get(nearest))
                + ", "
                + outsideWindow[nearest]
                + " of "
                + timestamps.size()
                + " sampled rows lie outside it; --time-field "
                + Text.shellWord(sample.reference(timeColumns.get(nearest)))
                + " judges them by that field"));
  }

  private long outsideWindow(Sample sample, List<Long> timestamps, int column) {
    // Rows just outside are only the usual delay between an event and its record.
    long delay =
        window.start().isEmpty() || window.end().isEmpty()
            ? DAY
            : Math.min(DAY, (window.until() - window.since()) / 10);
    long rows = 0;
    for (int at = 0; at < timestamps.size(); at++) {
      String text = Sample.cell(sample.rows().get(at), column);
      long stamped = timestamps.get(at);
      long own = TimeFormat.AUTO.tryRead(text).orElse(stamped);
      rows +=
          !window.contains(own)
                  && Math.abs(own - stamped) > (ZONED.matcher(text).matches() ? delay : UNZONED)
              ? 1
              : 0;
    }
    return rows;
  }
}
