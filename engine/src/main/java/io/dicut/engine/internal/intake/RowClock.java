package io.dicut.engine.internal.intake;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;

/**
 * The latest time among the rows of one input. It never runs backwards, so it must not follow one
 * absurd time: that would empty the window for good.
 *
 * <p>A leap of more than the window is doubted if it ends in the future, or if it is very long. It
 * is believed once three rows in a row have made it. Until then they wait, as rows from the future
 * do.
 */
public final class RowClock {
  /** The time before the first row. A window can be subtracted from it. */
  public static final long UNSET = Long.MIN_VALUE / 2;

  /** How far a row may be ahead of the wall clock and still be from the present. */
  public static final long SKEW = Duration.ofMinutes(10).toMillis();

  private static final long LONG_LEAP = Duration.ofDays(30).toMillis();
  private static final int WINDOWS_IN_A_LONG_LEAP = 10;
  private static final int WITNESSES = 3;

  private final long window;
  private long time = UNSET;
  private int witnesses;
  private long earliestDoubted;

  public RowClock(long window) {
    this.window = window;
  }

  public long time() {
    return time;
  }

  /** Takes note of a row's time. */
  public void see(long rowTime, long wall) {
    if (!isDoubtful(rowTime, wall)) {
      time = Math.max(time, rowTime);
      witnesses = 0;
    } else if (!isImpossible(rowTime, wall)) {
      earliestDoubted = witnesses++ == 0 ? rowTime : Math.min(earliestDoubted, rowTime);
      if (witnesses == WITNESSES) {
        time = earliestDoubted;
        time = isDoubtful(rowTime, wall) ? time : rowTime;
        witnesses = 0;
      }
    }
  }

  public void writeTo(DataOutput out) throws IOException {
    out.writeLong(time);
    out.writeByte(witnesses);
    out.writeLong(earliestDoubted);
  }

  public void readFrom(DataInput in) throws IOException {
    time = in.readLong();
    witnesses = in.readByte();
    earliestDoubted = in.readLong();
  }

  private boolean isDoubtful(long rowTime, long wall) {
    if (time == UNSET) {
      return rowTime > wall + LONG_LEAP;
    }
    return rowTime > time + window
        && ((rowTime > wall + SKEW && time <= wall + SKEW)
            || (rowTime > time + LONG_LEAP && (rowTime - time) / WINDOWS_IN_A_LONG_LEAP > window));
  }

  /** On an input that has kept to the present, no number of rows proves that a month has passed. */
  private boolean isImpossible(long rowTime, long wall) {
    return time != UNSET && time <= wall + SKEW && rowTime > wall + LONG_LEAP;
  }
}
