package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.Options;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.run.PassProgress;
import io.dicut.sketch.internal.spill.RowLog;
import java.util.Optional;

/**
 * A sweep in one process. It reads its input once, and makes the later passes over a copy of the
 * live edges on disk.
 */
public final class LocalSweep implements AutoCloseable {
  // Vertices are grouped into classes. The edges between two classes are stored together, so that
  // the sums of their vertices stay in the cache.
  private static final int CLASSES = 16;
  private static final int RUN_BITS = 12;

  private final Options options;
  private final int width;
  private final RowLog live;
  private final Census census;

  public LocalSweep(Options options, Census.Input input) {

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

  public EstimateBuilder finish(PassProgress progress) {
    census.deduplicate();
    Sweep sweep = new Sweep(options, census);
    Optional<EstimateBuilder> findings = Optional.empty();
    while (findings.isEmpty()) {
      findings = sweep.advance(addUp(sweep, progress));
    }
    return findings.get();
  }

  @Override
  public void close() {
    try (live) {
      census.close();
    }
  }

  private PassSums addUp(Sweep sweep, PassProgress progress) {
    sweep
        .interval()
        .ifPresent(bounds -> progress.narrowed(sweep.pass() - 1, bounds.lower(), bounds.upper()));
    PassSums passSums = sweep.plan().newSums();
    for (int tile = 0; tile < CLASSES * CLASSES; tile++) {
      progress.update(sweep.pass(), (double) tile / (CLASSES * CLASSES));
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
