package io.dicut.files.internal.engine;

import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.sequence.Sequence;
import io.dicut.sketch.internal.sweep.Census;
import io.dicut.sketch.internal.sweep.LocalSweep;
import java.util.function.DoubleConsumer;

/** Runs the passes straight over a file, on all cores. The answer is the one a topic would give. */
public final class FileEngine {
  // Far more than a reader's buffers take, so that many cores cannot crowd out the sketch.
  private static final long HEAP_FOR_EACH_THREAD = 16 << 20;
  // Room for repeated edges, and for first lines that are shorter than the rest.
  private static final double MARGIN = 2;
  private static final int LEAST_SPARE = 100;
  private static final double LARGEST_SHARE_GUESSED = 0.25;

  private final GraphFile file;
  private final int threads;
  private final DoubleConsumer progress;

  private FileEngine(GraphFile file, int threads, DoubleConsumer progress) {
    this.file = file;
    this.threads = threads;
    this.progress = progress;
  }

  public static Estimate estimate(GraphFile file, Options options, PassProgress progress) {
    Runtime runtime = Runtime.getRuntime();
    long threads =
        Math.min(runtime.availableProcessors(), runtime.maxMemory() / HEAP_FOR_EACH_THREAD);
    return estimate(file, options, progress, (int) Math.max(1, threads));
  }

  static Estimate estimate(GraphFile file, Options options, PassProgress progress, int threads) {
    int readers = file.isChangelog() ? 1 : threads;
    EstimateBuilder findings =
        options.algorithm() == Algorithm.SWEEP
            ? sweep(file, options, progress, readers)
            : filter(file, options, progress, readers);
    file.warnings(findings.estimate()).forEach(findings::withWarning);
    return findings;
  }

  private static EstimateBuilder sweep(
      GraphFile file, Options options, PassProgress progress, int threads) {
    try (LocalSweep sweep =
        new LocalSweep(
            options,
            file.isChangelog() || file.keys().multiEdges()
                ? Census.Input.CHANGES
                : Census.Input.PAIRS)) {
      file.scan(
          threads,
          () -> new CensusFeeder(sweep.census(), file.keys(), file.isChangelog()),
          share -> progress.update(1, share));
      return sweep.finish(
          (pass, share, interval) -> {
            if (share == 0) {
              interval.ifPresent(
                  bounds -> progress.narrowed(pass - 1, bounds.lower(), bounds.upper()));
            }
            progress.update(pass, share);
          });
    }
  }

  private static EstimateBuilder filter(
      GraphFile file, Options options, PassProgress progress, int threads) {
    Sequence sequence = Sequence.trusting(options);
    FileEngine engine =
        new FileEngine(file, threads, share -> progress.update(sequence.pass(), share));
    return sequence.run(
        selector ->
            sequence.pass() == 1 ? engine.readFirst(selector) : engine.read(selector, Ranks.ALL));
  }

  /**
   * Starts the uniform sample at about the limit that it will end with, which spares most of the
   * inserting. A guess that proves too low costs one more reading, and never changes the sketch.
   */
  private Sketch readFirst(Selector selector) {
    double share = MARGIN * (selector.quota(0) + LEAST_SPARE) / file.guessEdges();
    if (share < LARGEST_SHARE_GUESSED && !file.isChangelog() && !selector.weighted()) {
      Sketch sketch = read(selector, Ranks.limit(share));
      if (!sketch.isStarved(0)) {
        return sketch;
      }
    }
    return read(selector, Ranks.ALL);
  }

  private Sketch read(Selector selector, long firstLimit) {
    Pass pass =
        new Pass(
            selector, file.isChangelog() ? PassCapacity.changelog(1) : PassCapacity.appendOnly());
    pass.lower(0, firstLimit);
    file.scan(threads, () -> new PassFeeder(pass, file.keys(), file.isChangelog()), progress);
    return pass.finish();
  }
}
