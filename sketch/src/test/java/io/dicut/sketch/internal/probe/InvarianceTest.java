package io.dicut.sketch.internal.probe;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.internal.generate.Family;
import io.dicut.sketch.internal.pass.Offers;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.probe.Edges.Edge;
import io.dicut.sketch.internal.sequence.SketchSequence;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class InvarianceTest {
  enum Case {
    SKEWED(Edges.of(Family.POWERLAW, 2_000, 8_000), Regime.SPARSE),
    HUBS(Edges.of(Family.HUBS, 12_000, 0), Regime.SPARSE),
    DENSE(Edges.of(Family.HIDDEN, 140, 8_000), Regime.DENSE),
    SMALL(Edges.of(Family.DAG, 400, 500), Regime.WHOLE);

    @SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
    final Edges graph;

    final Regime regime;

    Case(Edges graph, Regime regime) {
      this.graph = graph;
      this.regime = regime;
    }
  }

  /** A record of a changelog; a change with no edge is a tombstone. */
  private record Change(long id, Optional<Edge> edge) {}

  @Property(tries = 60, seed = "7")
  void theAnswerDependsOnTheLiveEdgesAlone(
      @ForAll Case example,
      @ForAll @IntRange(min = 1_500, max = 5_000) int budget,
      @ForAll @IntRange(min = 1, max = 32) int partitions,
      @ForAll long seed) {
    Options options = Edges.options(budget, seed);
    Estimate clean = example.graph.estimate(options);
    List<List<Change>> log = messyLog(example.graph, partitions, new Random(seed));

    SketchSequence sequence = SketchSequence.audited(options);
    // Like a partition in another process, each pass learns its plan from the bytes.
    Estimate messy =
        sequence.run(
            unused ->
                scan(log, SketchSequence.selector(options, ByteBuffer.wrap(sequence.plan()))));

    assertThat(clean.regime()).isEqualTo(example.regime);
    assertThat(messy).usingRecursiveComparison().isEqualTo(clean);
  }

  /** Shuffles the edges, repeats some, replaces some and adds others that are deleted again. */
  private static List<List<Change>> messyLog(Edges graph, int partitions, Random random) {
    List<Change> early = new ArrayList<>();
    List<Change> late = new ArrayList<>();
    for (Edge edge : graph.list()) {
      Change live = new Change(edge.id(), Optional.of(edge));
      Edge other = graph.list().get(random.nextInt(graph.list().size()));
      Optional<Edge> stale = Optional.of(new Edge(0, other.source(), edge.target()));
      late.add(live);
      switch (random.nextInt(8)) {
        case 0 -> late.add(live);
        case 1 -> early.add(new Change(edge.id(), stale));
        case 2 -> early.add(new Change(edge.id(), Optional.empty()));
        case 3 -> {
          long doomed = random.nextLong();
          early.add(new Change(doomed, stale));
          late.add(new Change(doomed, Optional.empty()));
        }
        default -> early.add(live);
      }
    }
    List<List<Change>> log = new ArrayList<>();
    for (int partition = 0; partition < partitions; partition++) {
      log.add(new ArrayList<>());
    }
    for (List<Change> changes : List.of(early, late)) {
      Collections.shuffle(changes, random);
      changes.forEach(change -> log.get(Math.floorMod(change.id(), partitions)).add(change));
    }
    Collections.shuffle(log, random);
    return log;
  }

  private static Sketch scan(List<List<Change>> log, Selector selector) {
    Pass merged = new Pass(selector, PassCapacity.changelog(1));
    for (List<Change> partition : log) {
      Pass part = new Pass(selector, PassCapacity.changelog(1.0 / log.size()));
      for (Change change : partition) {
        change
            .edge()
            .ifPresentOrElse(
                edge -> Offers.offer(part, change.id(), edge.source(), edge.target()),
                () -> part.remove(change.id()));
      }
      part.trim();
      merged.merge(part);
    }
    return merged.finish();
  }
}
