package io.dicut.bench.held;

import io.dicut.files.internal.engine.GraphFile;
import io.dicut.files.internal.engine.KeyedEdgeSink;
import io.dicut.files.internal.layouts.FileOptions;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.generate.Family;
import io.dicut.sketch.internal.pass.CellRanks;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.run.Interval;
import io.dicut.sketch.internal.run.PassProgress;
import io.dicut.sketch.internal.sequence.SketchSequence;
import io.dicut.sketch.internal.sweep.Census;
import io.dicut.sketch.internal.sweep.LocalSweep;
import io.dicut.sketch.internal.whole.Graph;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The distinct edges of a file or of a generated graph. */
public final class HeldGraph {
  private final String name;
  private final LongArrayList ids = new LongArrayList();
  private final LongArrayList sources = new LongArrayList();
  private final LongArrayList targets = new LongArrayList();

  private double @Nullable [] weights;

  private HeldGraph(String name) {
    this.name = name;
  }

  static HeldGraph read(Path path, FileOptions options, boolean undirected) {
    HeldGraph graph = new HeldGraph(String.valueOf(path.getFileName()));
    LongSet seen = new LongOpenHashSet();
    try (GraphFile file = GraphFile.open(path.toString(), options, false)) {
      file.notes().forEach(note -> System.err.println(graph.name + ": " + note));
      file.read(
          new KeyedEdgeSink(
              (key, source, target, weight) ->
                  graph.add(seen, Fingerprints.ofKey(key), source, target),
              key -> {}),
          share -> {});
    }
    if (undirected) {
      graph.addReverses(seen);
    }
    return graph;
  }

  private void addReverses(LongSet seen) {
    for (int edge = 0, listed = edges(); edge < listed; edge++) {
      long source = targets.getLong(edge);
      long target = sources.getLong(edge);
      add(seen, Fingerprints.ofPair(source, target), source, target);
    }
  }

  /** Returns the graph that {@code dicut generate} writes under seed 1. */
  public static HeldGraph generate(Family family, long vertices, long edges) {
    String size = family.usesEdgeCount() ? vertices + " " + edges : Long.toString(vertices);
    HeldGraph graph = new HeldGraph(family.label() + " " + size);
    LongSet seen = new LongOpenHashSet();
    family.generate(
        vertices,
        edges,
        1,
        (from, to) -> {
          String source = Long.toString(from);
          String target = Long.toString(to);
          long id = Fingerprints.ofPair(Fingerprints.ofName(source), Fingerprints.ofName(target));
          graph.add(seen, id, source, target);
        });
    return graph;
  }

  public String name() {
    return name;
  }

  public int edges() {
    return ids.size();
  }

  public Graph toGraph() {
    Graph graph = Graph.of(edges(), sources::getLong, targets::getLong);
    return weights == null ? graph : graph.withWeights(weights);
  }

  /** Gives each edge a weight by its number, for runs that ask for weights. */
  public void setWeights(IntToDoubleFunction weight) {
    weights = IntStream.range(0, edges()).mapToDouble(weight).toArray();
  }

  /** Runs a sweep, and puts the bounds after each pass into {@code passes}. */
  public Estimate sweep(Options options, Map<Integer, Interval> passes) {
    try (LocalSweep sweep = new LocalSweep(options, Census.Input.PAIRS)) {
      Census census = sweep.census();
      byte[] unnamed = {};
      for (int edge = 0; edge < edges(); edge++) {
        census.addUnique(
            census.number(sources.getLong(edge), unnamed, 0, 0),
            census.number(targets.getLong(edge), unnamed, 0, 0),
            1);
      }
      Estimate found =
          sweep.finish(
              new PassProgress() {
                @Override
                public void update(int pass, double share) {}

                @Override
                public void narrowed(int pass, double lower, double upper) {
                  passes.put(pass, new Interval(lower, upper));
                }
              });
      passes.put(
          found.passes(), new Interval(found.lower().orElseThrow(), found.upper().orElseThrow()));
      return found;
    }
  }

  public Estimate estimate(Options options) {
    return SketchSequence.trusting(options)
        .run(
            selector -> {
              Pass pass = new Pass(selector, PassCapacity.appendOnly());
              CellRanks places = new CellRanks();
              for (int edge = 0; edge < edges(); edge++) {
                long id = ids.getLong(edge);
                double weight = weights == null ? 1 : weights[edge];
                // No edge comes twice, so an unwanted one has nothing to replace.
                if (pass.wants(id, sources.getLong(edge), targets.getLong(edge), weight, places)) {
                  pass.keep(id, sources.getLong(edge), targets.getLong(edge), weight);
                }
              }
              return pass.finish();
            });
  }

  private void add(LongSet seen, long id, String source, String target) {
    add(seen, id, Fingerprints.ofName(source), Fingerprints.ofName(target));
  }

  private void add(LongSet seen, long id, long source, long target) {
    if (source != target && seen.add(id)) {
      ids.add(id);
      sources.add(source);
      targets.add(target);
    }
  }
}
