package io.dicut.app.file;

import io.dicut.sketch.Options;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.Room;
import io.dicut.sketch.internal.run.Findings;
import io.dicut.sketch.internal.run.Sequence;
import java.util.Optional;

/** Runs the passes straight over a file, on all cores. The answer is the one a topic would give. */
public final class FileEngine {
  // Far more than a reader's buffers take, so that many cores cannot crowd out the sketch.
  private static final long HEAP_FOR_EACH_THREAD = 16 << 20;

  /** An answer, and what reading the file met. */
  public record Outcome(Findings findings, ReadCounts counts) {}

  private FileEngine() {}

  public static Outcome estimate(GraphFile file, Options options, PassProgress progress) {
    Runtime runtime = Runtime.getRuntime();
    long threads =
        Math.min(runtime.availableProcessors(), runtime.maxMemory() / HEAP_FOR_EACH_THREAD);
    return estimate(file, options, progress, (int) Math.max(1, threads), Chunks.USUAL_BYTES);
  }

  static Outcome estimate(
      GraphFile file, Options options, PassProgress progress, int threads, int chunkBytes) {
    Sequence sequence = Sequence.trusting(options);
    while (true) {
      Pass pass = new Pass(sequence.selector(), Room.appendOnly());
      ReadCounts counts =
          file.scan(
              threads,
              chunkBytes,
              () -> new Sieve(pass, file.keys()),
              share -> progress.update(sequence.pass(), share));
      Optional<Findings> findings = sequence.advance(pass.finish());
      if (findings.isPresent()) {
        return new Outcome(findings.get(), counts);
      }
    }
  }
}
