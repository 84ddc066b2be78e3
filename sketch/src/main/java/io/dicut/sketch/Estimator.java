package io.dicut.sketch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.Room;
import io.dicut.sketch.internal.run.Findings;
import io.dicut.sketch.internal.sequence.Sequence;

/**
 * Runs the passes in this process, with no Kafka. The answer is the one that a topic would give.
 */
public final class Estimator {
  private Estimator() {}

  /**
   * Replays {@code source} once for each pass.
   *
   * @throws InvalidInputException if the options conflict or cannot be met on this graph
   * @throws DicutException if the source changed much between replays, or the algorithm gave up
   */
  public static Estimate estimate(EdgeSource source, Options options) {
    Findings findings =
        Sequence.audited(options)
            .run(
                selector -> {
                  Pass pass = new Pass(selector, Room.changelog(1));
                  source.replay(new PassSink(pass));
                  return pass.finish();
                });
    source.warnings().forEach(findings::withWarning);
    return findings;
  }

  private static final class PassSink implements EdgeSource.Sink {
    private final Pass pass;
    private final NamedEdge edge = new NamedEdge();

    PassSink(Pass pass) {
      this.pass = pass;
    }

    @Override
    public void edge(String source, String target) {
      name(source, target);
      pass.offer(edge.pairId(), edge);
    }

    @Override
    public void upsert(String key, String source, String target) {
      name(source, target);
      pass.offer(Fingerprints.ofKey(key.getBytes(UTF_8)), edge);
    }

    @Override
    public void delete(String key) {
      pass.remove(Fingerprints.ofKey(key.getBytes(UTF_8)));
    }

    private void name(String source, String target) {
      byte[] from = source.getBytes(UTF_8);
      byte[] to = target.getBytes(UTF_8);
      edge.setSource(from, 0, from.length);
      edge.setTarget(to, 0, to.length);
    }
  }
}
