package io.dicut.bench.live;

import static io.dicut.bench.held.Processes.median;
import static io.dicut.bench.held.Processes.print;

import io.dicut.bench.held.Processes;
import io.dicut.sketch.internal.generate.Family;
import io.dicut.sketch.internal.live.LiveGraph;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntConsumer;

/** Times steps that each replace 1% of a window of power-law edges, ten for each vertex. */
public final class LiveSpeed {
  private static final int STEPS_PER_TURN = 100;
  private static final int EDGES_PER_VERTEX = 10;
  private static final int STEPS_BETWEEN_BASELINES = 20;

  private final int window;
  private final int[] sources;
  private final int[] targets;
  private int buffered;
  private int step = -STEPS_PER_TURN;

  private LiveSpeed(int window) {
    this.window = window;
    sources = new int[window / STEPS_PER_TURN];
    targets = new int[sources.length];
  }

  /** Compares a step with a run of {@code estimate}, and with a step that keeps no drivers. */
  public static void againstEstimate(int window) throws IOException, InterruptedException {
    Path file = Files.createTempFile("dicut-live", ".txt");
    double whole;
    try {
      Processes.writePowerLaw(file, window / EDGES_PER_VERTEX, window);
      String budget = Integer.toString(window / 4 * 5);
      whole =
          Processes.estimate(file, 2048, "--multi-edges", "--budget", budget).succeeded().seconds();
    } finally {
      Files.delete(file);
    }
    LiveSpeed stream = new LiveSpeed(window);
    SlidingGraph with = new SlidingGraph(window);
    SlidingGraph without = new SlidingGraph(window);
    DoubleArrayList seconds = new DoubleArrayList();
    DoubleArrayList costs = new DoubleArrayList();
    stream.play(
        STEPS_PER_TURN,
        step -> {
          // They take turns to go first, so that neither always finds the warmer cache.
          double plain = step % 2 == 0 ? stream.time(without, false) : 0;
          double full = stream.time(with, true);
          plain += step % 2 == 0 ? 0 : stream.time(without, false);
          if (step >= 0) {
            seconds.add(full);
            costs.add(full / plain - 1);
          }
        });
    double step = median(seconds.toDoubleArray());
    print(
        "A step of %,d changes: %.0f ms. `estimate` on the %,d edges: %.1f s, or %.0f times that.",
        2 * stream.sources.length, 1e3 * step, window, whole, whole / step);
    print("Keeping the drivers adds %.1f%% to a step.", 100 * median(costs.toDoubleArray()));
  }

  /** Prints the costs at one size, and returns the microseconds of a change. */
  public static double atSize(int window, int steps) {
    LiveSpeed stream = new LiveSpeed(window);
    SlidingGraph sliding = new SlidingGraph(window);
    DoubleArrayList loading = new DoubleArrayList();
    DoubleArrayList seconds = new DoubleArrayList();
    DoubleArrayList gaps = new DoubleArrayList();
    stream.play(
        steps,
        step -> {
          (step < 0 ? loading : seconds).add(stream.time(sliding, true));
          if (step >= 0) {
            gaps.add(sliding.gap());
          }
        });
    double micros = 1e6 * median(seconds.toDoubleArray()) / (2 * stream.sources.length);
    print(
        "%,d edges on %,d vertices: loaded and solved in %.1f s, then %.2f microseconds a change,"
            + " with a gap of at most %.4f; %,d MB counted, %,d MB in use of a heap of %,d MB.",
        sliding.graph.edges(),
        sliding.graph.vertices(),
        loading.doubleStream().sum(),
        micros,
        gaps.doubleStream().max().orElseThrow(),
        sliding.graph.bytes() >> 20,
        heapInUse() >> 20,
        Runtime.getRuntime().maxMemory() >> 20);
    // The graph must still be reachable while the heap is measured.
    sliding.graph.close();
    return micros;
  }

  /** Prints the heap in use after each turn of the window. */
  public static void memory(int window, int turns) {
    LiveSpeed stream = new LiveSpeed(window);
    SlidingGraph sliding = new SlidingGraph(window);
    print("| Turns of %,d edges | MB in use | MB counted |%n|--:|--:|--:|", window);
    stream.play(
        turns * STEPS_PER_TURN,
        step -> {
          stream.time(sliding, true);
          if ((step + 1) % STEPS_PER_TURN == 0) {
            int turn = (step + 1) / STEPS_PER_TURN;
            print("| %d | %,d | %,d |", turn, heapInUse() >> 20, sliding.graph.bytes() >> 20);
          }
        });
  }

  /** Buffers each step's edges in turn. The steps that fill the window have negative numbers. */
  private void play(int steps, IntConsumer onStep) {
    long edges = (long) sources.length * (STEPS_PER_TURN + steps);
    Family.POWERLAW.generate(
        window / EDGES_PER_VERTEX,
        edges,
        1,
        (source, target) -> {
          sources[buffered] = (int) source;
          targets[buffered] = (int) target;
          if (++buffered == sources.length) {
            buffered = 0;
            onStep.accept(step++);
          }
        });
  }

  /** Applies the buffered edges, reads all that a result holds, and returns the seconds. */
  private double time(SlidingGraph sliding, boolean drivers) {
    long start = System.nanoTime();
    for (int at = 0; at < sources.length; at++) {
      sliding.add(sources[at], targets[at], 1);
    }
    if (step >= 0) {
      sliding.repair();
      LiveGraph graph = sliding.graph;
      graph.upper();
      graph.leadingSources();
      graph.leadingSinks();
      graph.drivers();
      if (drivers && step % STEPS_BETWEEN_BASELINES == 0) {
        graph.markBaseline();
      }
    }
    return (System.nanoTime() - start) / 1e9;
  }

  private static long heapInUse() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
