package io.dicut.engine.internal.intake;

/**
 * Which rows count at a time: those from the last {@code length} milliseconds, up to and with that
 * time.
 *
 * @param length 0 if every row counts
 * @param byRowTimes whether a row has a time of its own, and is not judged by when it was written.
 *     A delete, or a row from the future, then replaces the earlier rows of its id at once.
 */
public record WindowRule(long length, boolean byRowTimes) {
  public static final WindowRule NONE = new WindowRule(0, false);

  public boolean moves() {
    return length > 0;
  }

  public boolean isDue(long time, long now) {
    return length == 0 || time <= now;
  }

  public boolean isOver(long time, long now) {
    return length > 0 && time <= now - length;
  }
}
