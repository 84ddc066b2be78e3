package io.dicut.sketch.internal.pass;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Splits a loop among the cores. The result must not depend on how it is split. */
public final class Parallel {
  private static final int LEAST_SHARE = 1 << 14;

  /** Runs the loop's steps from {@code from} up to, but not including, {@code to}. */
  public interface Range {
    void run(int from, int to);
  }

  private Parallel() {}

  public static void forRanges(int steps, Range range) {
    int shares = shares(steps);
    forShares(
        shares, share -> range.run(start(steps, share, shares), start(steps, share + 1, shares)));
  }

  /** Returns the number of shares into which a loop of so many cheap steps is worth splitting. */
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
