package io.dicut.sketch.internal.paper;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Offers;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.pass.PassFormat;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.sequence.SketchSequence;
import io.dicut.sketch.internal.whole.Graph;
import io.dicut.sketch.internal.whole.SmallGraphs;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** The answer is a function of the live edges, the options and the seed, in every branch. */
class InvarianceTest {
  private static final Graph HUBS = Fixtures.withHubs(3, 2_000, 4_000);
  private static final int DELETE = -1;

  enum Branch {
    WHOLE(Regime.WHOLE, HUBS, twoPass().budget(5_000)),
    DENSE(Regime.DENSE, SmallGraphs.random(100, 4_000, 1), twoPass().budget(1_500)),
    TWO_PASS(Regime.SPARSE, HUBS, twoPass().budget(2_000)),
    GIVEN_RATES(Regime.SPARSE, HUBS, twoPass().sampleRate(0.5).degreeRate(0.3).copies(3).colors(2)),
    THREE_PASS(
        Regime.SPARSE, HUBS, twoPass().algorithm(Algorithm.NEIGHBORHOOD_3PASS).budget(2_000));

    final Regime regime;
    final Graph graph;
    final Options.Builder options;

    Branch(Regime regime, Graph graph, Options.Builder options) {
      this.regime = regime;
      this.graph = graph;
      this.options = options;
    }

    private static Options.Builder twoPass() {
      return Options.builder().algorithm(Algorithm.NEIGHBORHOOD);
    }
  }

  /** Gives the key {@code id} the ends of the graph's {@code edge}, or deletes it. */
  private record Change(int id, int edge) {}

  @Property(tries = 40, seed = "1")
  void shufflesRepeatsUpsertsDeletesAndPartitionsLeaveNoTrace(
      @ForAll Branch branch,
      @ForAll @IntRange(min = 1, max = 6) int partitions,
      @ForAll long seed) {
    Graph graph = branch.graph;
    Options options = branch.options.seed(seed).build();
    List<Change> clean =
        IntStream.range(0, graph.edges()).mapToObj(id -> new Change(id, id)).toList();
    Estimate expected =
        SketchSequence.trusting(options).run(selector -> scan(selector, graph, clean, 1));

    List<Change> log = untidy(clean, new Random(seed));
    SketchSequence sequence = SketchSequence.audited(options);
    Estimate found =
        sequence.run(
            unused -> {
              Selector travelled =
                  SketchSequence.selector(options, ByteBuffer.wrap(sequence.plan()));
              return scan(travelled, graph, log, partitions);
            });

    assertThat(found.regime()).isEqualTo(branch.regime);
    assertThat(found.leadingSources()).isNotEmpty();
    assertThat(found).usingRecursiveComparison().isEqualTo(expected);
  }

  private static List<Change> untidy(List<Change> clean, Random random) {
    int edges = clean.size();
    List<Change> earlier = new ArrayList<>();
    List<Change> last = new ArrayList<>(clean);
    for (int extra = 0; extra < edges / 8; extra++) {
      earlier.add(new Change(random.nextInt(edges), random.nextInt(edges)));
      earlier.add(new Change(random.nextInt(edges), DELETE));
      earlier.add(new Change(edges + extra, random.nextInt(edges)));
      last.add(new Change(edges + extra, DELETE));
      last.add(clean.get(random.nextInt(edges)));
    }
    Collections.shuffle(last, random);
    earlier.addAll(last);
    return earlier;
  }

  private static Sketch scan(Selector selector, Graph graph, List<Change> log, int partitions) {
    PassCapacity capacity = PassCapacity.changelog(1.0 / partitions);
    List<Pass> parts =
        IntStream.range(0, partitions).mapToObj(at -> new Pass(selector, capacity)).toList();
    NamedEdge edge = new NamedEdge();
    for (Change change : log) {
      Pass part = parts.get(change.id() % partitions);
      if (change.edge() == DELETE) {
        part.remove(change.id());
      } else {
        byte[] source = ("v" + graph.source(change.edge())).getBytes(UTF_8);
        byte[] target = ("v" + graph.target(change.edge())).getBytes(UTF_8);
        edge.setSource(source, 0, source.length);
        edge.setTarget(target, 0, target.length);
        Offers.offer(part, change.id(), edge);
      }
    }
    Pass merged = new Pass(selector, PassCapacity.changelog(1));
    for (Pass part : parts) {
      part.trim();
      merged.merge(
          PassFormat.decode(
              ByteBuffer.wrap(PassFormat.encode(part, selector)), selector, capacity));
    }
    return merged.finish();
  }
}
