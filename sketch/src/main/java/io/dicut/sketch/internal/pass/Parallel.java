package io.dicut.sketch.internal.pass;

import java.util.function.IntConsumer;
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
    int shares = shares(steps);
    forShares(
        shares, share -> range.run(start(steps, share, shares), start(steps, share + 1, shares)));
  }

  /** Returns how many shares are worth making of so many small steps. */
  public static int shares(long steps) {
    return (int)
        Math.max(1, Math.min(steps / LEAST_SHARE, 2L * Runtime.getRuntime().availableProcessors()));
  }

  public static void forShares(int shares, IntConsumer share) {
    if (shares == 1) {
      share.accept(0);
    } else {
      IntStream.range(0, shares).parallel().forEach(share);
    }
  }

  /** Returns the first step of a share. */
  static int start(int steps, int share, int shares) {
    return (int) ((long) steps * share / shares);
  }
}
