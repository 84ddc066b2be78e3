package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.Options;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.spill.RowLog;
import java.util.Optional;

/** A sweep in one process. It reads its input once, and sweeps a copy of the live edges on disk. */
public final class LocalSweep implements AutoCloseable {
  // The edges between two classes of vertices lie together, so that their sums stay in the cache.
  private static final int CLASSES = 16;
  private static final int RUN_BITS = 12;

  /** Hears how far a pass has come, with the bounds before it. */
  public interface Listener {
    void update(int pass, double share, Optional<Sweep.Interval> interval);
  }

  private final Options options;
  private final int width;
  private final RowLog live;
  private final Census census;

  public LocalSweep(Options options, Census.Input input) {
    Sweep.check(options);
    this.options = options;
    width = options.weighted() ? 2 : 1;
    RowLog copy = new RowLog(CLASSES * CLASSES, width);
    live = copy;
    census =
        new Census(
            options,
            input,
            (ends, weight) ->
                copy.add(
                    CLASSES * classOf(Census.source(ends)) + classOf(Census.target(ends)),
                    ends,
                    Double.doubleToRawLongBits(weight),
                    0,
                    0));
  }

  /** Returns the census, which the caller fills before {@link #finish}. */
  public Census census() {
    return census;
  }

  public EstimateBuilder finish(Listener listener) {
    census.settle();
    Sweep sweep = new Sweep(options, census);
    Optional<EstimateBuilder> findings = Optional.empty();
    while (findings.isEmpty()) {
      findings = sweep.advance(gather(sweep, listener));
    }
    return findings.get();
  }

  @Override
  public void close() {
    try (live) {
      census.close();
    }
  }

  private PassSums gather(Sweep sweep, Listener listener) {
    PassSums passSums = sweep.plan().newSums();
    for (int tile = 0; tile < CLASSES * CLASSES; tile++) {
      listener.update(sweep.pass(), (double) tile / (CLASSES * CLASSES), sweep.interval());
      live.read(
          tile,
          (rows, length) -> {
            for (int at = 0; at < length; at += width) {
              passSums.edge(rows[at], width == 1 ? 1 : Double.longBitsToDouble(rows[at + 1]));
            }
          });
    }
    return passSums;
  }

  private static int classOf(int vertex) {
    return (vertex >>> RUN_BITS) % CLASSES;
  }
}
