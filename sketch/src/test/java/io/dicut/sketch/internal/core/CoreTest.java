package io.dicut.sketch.internal.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dicut.sketch.internal.generate.Family;
import io.dicut.sketch.internal.pass.CellRanks;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.Offers;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.pass.UniformSelector;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class CoreTest {
  private static final long HUB = -1;

  @Test
  void aCoreOfADenseGraphHasTheWantedSizeAndAboutItsOptimum() {
    Consumer<Family.Sink> tilted = sink -> Family.TILTED.generate(1_000, 200_000, 1, sink);
    EdgeSample sample = sample(tilted);
    CoreCut cut = solve(tilted, new Core(sample, 10_000, 1));

    assertThat(sample.graphVertices()).isCloseTo(1_000, withinPercentage(3));
    assertThat(cut.edges()).isCloseTo(10_000, withinPercentage(40));
    assertThat(cut.value()).isCloseTo(0.6, within(0.02));
  }

  @Test
  void aHubIsAlwaysInTheCoreAndItsEdgesCountForTheirTrueShare() {
    // Half of the edges leave the hub and can all be cut; of the rest, a half can.
    Consumer<Family.Sink> graph =
        sink -> {
          Family.HIDDEN.generate(600, 60_000, 1, sink);
          for (int leaf = 0; leaf < 60_000; leaf++) {
            sink.edge(HUB, 1_000 + leaf);
          }
        };
    Core core = new Core(sample(graph), 40_000, 1);

    assertThat(core.chance(Ranks.mix(HUB))).isEqualTo(1);
    assertThat(core.chance(Ranks.mix(1_000))).isLessThan(0.5);
    assertThat(solve(graph, core).value()).isCloseTo(0.75, within(0.03));
  }

  private static EdgeSample sample(Consumer<Family.Sink> graph) {
    return new EdgeSample(scan(graph, new UniformSelector(1, 10_000)), 10_000);
  }

  /** Collects the core through its stored form, as a partition would. */
  private static CoreCut solve(Consumer<Family.Sink> graph, Core core) {
    ByteBuffer stored = ByteBuffer.allocate(core.members().encodedSize());
    core.members().encode(stored);
    return core.solve(scan(graph, new CoreOnly(CoreMembers.decode(stored.flip()))), 0);
  }

  private static Sketch scan(Consumer<Family.Sink> graph, Selector selector) {
    Pass pass = new Pass(selector, PassCapacity.appendOnly());
    graph.accept(
        (from, to) -> {
          long source = Ranks.mix(from);
          long target = Ranks.mix(to);
          Offers.offer(pass, Fingerprints.ofPair(source, target), source, target);
        });
    return pass.finish();
  }

  private record CoreOnly(CoreMembers members) implements Selector {
    @Override
    public int cells() {
      return 1;
    }

    @Override
    public int quota(int cell) {
      return 100_000;
    }

    @Override
    public long expectedEdges() {
      return 100_000;
    }

    @Override
    public void place(long id, long source, long target, CellRanks places) {
      members.place(0, id, source, target, places);
    }
  }
}
