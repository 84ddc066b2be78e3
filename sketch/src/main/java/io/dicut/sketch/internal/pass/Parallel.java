package io.dicut.sketch.internal.pass;

import java.util.stream.IntStream;

/** Shares a loop among the cores. The work must not depend on how it is split. */
public final class Parallel {
  private static final int LEAST_SHARE = 1 << 14;

  /** Does the steps from one number up to another. */
  public interface Range {
    void run(int from, int to);
  }

  private Parallel() {}

  public static void forRanges(int steps, Range range) {
    int shares = Math.min(steps / LEAST_SHARE, 2 * Runtime.getRuntime().availableProcessors());
    if (shares < 2) {
      range.run(0, steps);
      return;
    }
    IntStream.range(0, shares)
        .parallel()
        .forEach(
            share ->
                range.run(
                    (int) ((long) steps * share / shares),
                    (int) ((long) steps * (share + 1) / shares)));
  }
}
