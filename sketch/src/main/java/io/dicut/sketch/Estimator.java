package io.dicut.sketch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.pass.Weights;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.sequence.Sequence;
import io.dicut.sketch.internal.sweep.Census;
import io.dicut.sketch.internal.sweep.LocalSweep;
import java.util.function.LongConsumer;

/**
 * Runs the passes in this process, with no Kafka. The answer is the one that a topic would give.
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
    EstimateBuilder findings =
        options.algorithm() == Algorithm.SWEEP
            ? sweep(source, options)
            : Sequence.audited(options)
                .run(
                    selector -> {
                      Pass pass = new Pass(selector, PassCapacity.changelog(1));
                      source.replay(new Changes(options, pass::offer, pass::remove));
                      return pass.finish();
                    });
    source.warnings().forEach(findings::withWarning);
    return findings;
  }

  private static EstimateBuilder sweep(EdgeSource source, Options options) {
    try (LocalSweep sweep = new LocalSweep(options, Census.Input.CHANGES)) {
      Census census = sweep.census();
      source.replay(new Changes(options, census::upsert, census::remove));
      return sweep.finish((pass, share, interval) -> {});
    }
  }

  private interface Upserts {
    void accept(long id, NamedEdge edge);
  }

  /** Turns names and keys into fingerprints. */
  private static final class Changes implements EdgeSource.Sink {
    private final boolean weighted;
    private final Upserts upserts;
    private final LongConsumer deletes;
    private final NamedEdge edge = new NamedEdge();

    Changes(Options options, Upserts upserts, LongConsumer deletes) {
      weighted = options.weighted();
      this.upserts = upserts;
      this.deletes = deletes;
    }

    @Override
    public void edge(String source, String target) {
      edge(source, target, 1);
    }

    @Override
    public void edge(String source, String target, double weight) {
      name(source, target, weight);
      upserts.accept(edge.pairId(), edge);
    }

    @Override
    public void upsert(String key, String source, String target) {
      upsert(key, source, target, 1);
    }

    @Override
    public void upsert(String key, String source, String target, double weight) {
      name(source, target, weight);
      upserts.accept(Fingerprints.ofKey(key.getBytes(UTF_8)), edge);
    }

    @Override
    public void delete(String key) {
      deletes.accept(Fingerprints.ofKey(key.getBytes(UTF_8)));
    }

    private void name(String source, String target, double weight) {
      byte[] from = source.getBytes(UTF_8);
      byte[] to = target.getBytes(UTF_8);
      edge.setSource(from, 0, from.length);
      edge.setTarget(to, 0, to.length);
      edge.setWeight(weighted ? Weights.checked(weight) : 1);
    }
  }
}
