package io.dicut.files.internal.engine;

import io.dicut.files.internal.parsers.Batch;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.run.PassProgress;
import io.dicut.sketch.internal.sequence.LocalInput;
import io.dicut.sketch.internal.sequence.Sequence;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/** Runs the passes directly over a file, on all cores. The answer is the one a topic would give. */
public final class FileEngine implements LocalInput {
  // Far more than a reader's buffers take, so that many cores cannot crowd out the sketch.
  private static final long HEAP_FOR_EACH_THREAD = 16 << 20;

  private final GraphFile file;
  private final int threads;

  private FileEngine(GraphFile file, int threads) {
    this.file = file;
    this.threads = file.isChangelog() ? 1 : threads;
  }

  public static Estimate estimate(GraphFile file, Options options, PassProgress progress) {
    Runtime runtime = Runtime.getRuntime();
    long threads =
        Math.min(runtime.availableProcessors(), runtime.maxMemory() / HEAP_FOR_EACH_THREAD);
    return estimate(file, options, progress, (int) Math.max(1, threads));
  }

  static Estimate estimate(GraphFile file, Options options, PassProgress progress, int threads) {
    // The file checks for itself that every reading finds the same records.
    try (Sequence sequence = Sequence.trusting(options)) {
      EstimateBuilder findings = sequence.run(new FileEngine(file, threads), progress);
      file.warnings(findings.estimate()).forEach(findings::withWarning);
      return findings;
    }
  }

  @Override
  public void read(Supplier<Consumer<LocalInput.Records>> consumers, DoubleConsumer progress) {
    file.scan(
        threads,
        () -> {
          Consumer<LocalInput.Records> consumer = consumers.get();
          return batch -> consumer.accept(new KeyedBatch(batch, file.keys(), new NamedEdge()));
        },
        progress);
  }

  @Override
  public boolean isChangelog() {
    return file.isChangelog();
  }

  @Override
  public boolean hasMultiEdges() {
    return file.keys().multiEdges();
  }

  @Override
  public double guessEdges() {
    return file.guessEdges();
  }

  /** A parsed batch with the ids of its edges. */
  private record KeyedBatch(Batch batch, EdgeKeys keys, NamedEdge view)
      implements LocalInput.Records {
    @Override
    public int size() {
      return batch.size();
    }

    @Override
    public long id(int record) {
      return keys.id(batch, record);
    }

    @Override
    public boolean isDelete(int record) {
      return batch.isDelete(record);
    }

    @Override
    public long source(int record) {
      return batch.source(record);
    }

    @Override
    public long target(int record) {
      return batch.target(record);
    }

    @Override
    public double weight(int record) {
      return batch.weight(record);
    }

    @Override
    public NamedEdge named(int record) {
      batch.name(record, view);
      return view;
    }
  }
}
