package io.dicut.sketch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Weights;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.sequence.LocalInput;
import io.dicut.sketch.internal.sequence.Sequence;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/**
 * Estimates the maximum directed cut in this process, without Kafka. The answer is the same as for
 * a topic with the same edges.
 */
public final class Estimator {
  private Estimator() {}

  /**
   * Replays {@code source} once for each pass. A sweep replays it only once, and keeps the live
   * edges in a temporary file.
   *
   * @throws InvalidInputException if the options conflict or cannot be met on this graph
   * @throws DicutException if the source changed much between replays, or the algorithm gave up
   */
  public static Estimate estimate(EdgeSource source, Options options) {
    try (Sequence sequence = Sequence.audited(options)) {
      EstimateBuilder findings =
          sequence.run(new Replays(source, options.weighted()), (pass, share) -> {});
      source.warnings().forEach(findings::withSourceWarning);
      return findings;
    }
  }

  /** An edge source as a changelog that is read in batches. */
  private record Replays(EdgeSource source, boolean weighted) implements LocalInput {
    @Override
    public void read(Supplier<Consumer<LocalInput.Records>> consumers, DoubleConsumer progress) {
      Changes changes = new Changes(weighted, consumers.get());
      source.replay(changes);
      changes.flush();
    }

    @Override
    public boolean isChangelog() {
      return true;
    }
  }

  /** Turns names and keys into fingerprints, and hands them on in batches. */
  private static final class Changes implements EdgeSource.Sink, LocalInput.Records {
    private static final int BATCH = 256;

    private final boolean weighted;
    private final Consumer<LocalInput.Records> consumer;
    private final long[] ids = new long[BATCH];
    private final boolean[] deletes = new boolean[BATCH];
    private final NamedEdge[] edges = new NamedEdge[BATCH];
    private int size;

    Changes(boolean weighted, Consumer<LocalInput.Records> consumer) {
      this.weighted = weighted;
      this.consumer = consumer;
      Arrays.setAll(edges, unused -> new NamedEdge());
    }

    @Override
    public void edge(String source, String target) {
      edge(source, target, 1);
    }

    @Override
    public void edge(String source, String target, double weight) {
      setEdge(source, target, weight);
      add(edges[size].pairId(), false);
    }

    @Override
    public void upsert(String key, String source, String target) {
      upsert(key, source, target, 1);
    }

    @Override
    public void upsert(String key, String source, String target, double weight) {
      setEdge(source, target, weight);
      add(Fingerprints.ofKey(Fingerprints.utf8(key)), false);
    }

    @Override
    public void delete(String key) {
      if (Fingerprints.isWellFormed(key)) {
        add(Fingerprints.ofKey(key.getBytes(UTF_8)), true);
      }
    }

    @Override
    public int size() {
      return size;
    }

    @Override
    public long id(int record) {
      return ids[record];
    }

    @Override
    public boolean isDelete(int record) {
      return deletes[record];
    }

    @Override
    public long source(int record) {
      return edges[record].source();
    }

    @Override
    public long target(int record) {
      return edges[record].target();
    }

    @Override
    public double weight(int record) {
      return edges[record].weight();
    }

    @Override
    public NamedEdge named(int record) {
      return edges[record];
    }

    private void setEdge(String source, String target, double weight) {
      edges[size].set(source, target, weighted ? Weights.checked(weight) : 1);
    }

    private void add(long id, boolean delete) {
      ids[size] = id;
      deletes[size++] = delete;
      if (size == BATCH) {
        flush();
      }
    }

    private void flush() {
      consumer.accept(this);
      size = 0;
    }
  }
}
