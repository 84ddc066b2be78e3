package io.dicut.sketch.internal.probe;

import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.internal.pass.Places;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.pass.UniformSelector;
import io.dicut.sketch.internal.run.Findings;
import io.dicut.sketch.internal.run.Method;
import io.dicut.sketch.internal.run.Plan;
import io.dicut.sketch.internal.run.Step;
import io.dicut.sketch.internal.whole.WholeGraph;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.nio.ByteBuffer;

/** The default algorithm: scores sampled edges by the biases of their ends. */
public final class ProbeMethod implements Method {
  private static final int WIDTH = 32;
  private final Options options;
  private final int budget;

  public ProbeMethod(Options options) {
    this.options = options;
    budget = options.budget().orElse(Options.DEFAULT_BUDGET);
  }

  @Override
  public Selector first() {
    return new UniformSelector(options.seed(), WholeGraph.sampleSize(budget));
  }

  @Override
  public Step afterFirst(Sketch first) {
    if (WholeGraph.fits(first, budget)) {
      return WholeGraph.scan(options, budget, first, () -> sample(first));
    }
    if (options.keepCut()) {
      throw WholeGraph.cutNeedsBudget(first, budget);
    }
    return sample(first);
  }

  private Step sample(Sketch first) {
    int probes = Math.min(first.size(0), (budget - first.size(0)) / (2 * WIDTH));
    long[] ends = new long[2 * probes];
    for (int probe = 0; probe < probes; probe++) {
      ends[2 * probe] = first.source(0, probe);
      ends[2 * probe + 1] = first.target(0, probe);
    }
    EndsPlan plan = new EndsPlan(Ranks.salt(options.seed(), "edges at a vertex"), ends);
    long edges = Math.round(first.population(0));
    int sampled = first.size(0);
    return new Step.Scan(
        plan,
        second -> {
          double score = 0;
          for (int probe = 0; probe < probes; probe++) {
            score +=
                side(second, plan, ends[2 * probe]) * (1 - side(second, plan, ends[2 * probe + 1]));
          }
          double estimate = Math.max(0.25, score / Math.max(1, probes));
          double margin =
              Math.sqrt(StrictMath.log(1 / (1 - options.confidence())) / (2.0 * probes));
          long stored = sampled;
          for (int cell = 0; cell < plan.cells(); cell++) {
            stored += second.size(cell);
          }
          return new Step.Done(
              new Findings(options, budget, Regime.SPARSE, estimate)
                  .withBounds(Math.max(0.25, estimate - margin), 1)
                  .withEdges(edges, false)
                  .withEffectiveSamples(probes)
                  .withSamplingError(Math.min(1, margin))
                  .withStoredEdges(stored));
        });
  }

  private static double side(Sketch second, EndsPlan plan, long vertex) {
    int cell = plan.cellOf.get(vertex);
    double excess = 0;
    for (int at = 0; at < second.size(cell); at++) {
      excess += second.source(cell, at) == vertex ? 1 : -1;
    }
    return Math.max(0, Math.min(1, 0.5 + excess / Math.max(1, second.size(cell))));
  }

  @Override
  public Plan decode(ByteBuffer plan) {
    if (plan.get(plan.position()) == WholeGraph.PLAN_TAG) {
      return WholeGraph.decode(plan);
    }
    plan.get();
    long salt = plan.getLong();
    long[] ends = new long[plan.getInt()];
    plan.asLongBuffer().get(ends);
    return new EndsPlan(salt, ends);
  }

  private static final class EndsPlan implements Plan {
    private final long salt;
    private final long[] ends;
    private final Long2IntOpenHashMap cellOf = new Long2IntOpenHashMap();

    EndsPlan(long salt, long[] ends) {
      this.salt = salt;
      this.ends = ends;
      cellOf.defaultReturnValue(-1);
      for (long end : ends) {
        cellOf.putIfAbsent(end, cellOf.size());
      }
    }

    @Override
    public byte[] encode() {
      ByteBuffer out = ByteBuffer.allocate(13 + Long.BYTES * ends.length);
      out.put((byte) 1).putLong(salt).putInt(ends.length).asLongBuffer().put(ends);
      return out.array();
    }

    @Override
    public int cells() {
      return cellOf.size();
    }

    @Override
    public int quota(int cell) {
      return WIDTH;
    }

    @Override
    public long expectedEdges() {
      return (long) WIDTH * cells();
    }

    @Override
    public void place(long id, long source, long target, Places places) {
      placeAt(source, id, places);
      placeAt(target, id, places);
    }

    private void placeAt(long vertex, long id, Places places) {
      int cell = cellOf.get(vertex);
      if (cell >= 0) {
        places.add(cell, Ranks.of(salt, vertex, id));
      }
    }
  }
}
