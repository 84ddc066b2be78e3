package io.dicut.topology.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.RunResult;
import io.dicut.avro.VertexSide;
import io.dicut.sketch.internal.live.LiveGraph;
import io.dicut.sketch.internal.live.SideSink;
import io.dicut.sketch.internal.live.SolverCopy;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.result.LiveAlerts;
import io.dicut.topology.internal.result.Results;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** One graph of a task: its rows, its cut, and what has been published of it. */
final class WatchedGraph {
  // Such a graph is solved on the stream thread, which is quick and makes tests repeatable.
  private static final int MOST_EDGES_SOLVED_IN_LINE = 2000;

  final String name;
  final LiveGraph graph;
  final LiveRows rows;

  /** Whether a record or the window has touched it since its last result. */
  boolean touched = true;

  private final LiveContext shared;
  private final KeyValueStore<Bytes, byte[]> store;
  private final byte[] encodedName;
  private final LiveAlerts alerts;
  private @Nullable CompletableFuture<SolverCopy.Answer> solving;
  private long firstSolveSteps;
  private boolean solvedOnce;
  private double reportedEstimate = Double.NaN;
  private double reportedUpper = Double.NaN;

  WatchedGraph(
      String name, LiveContext shared, KeyValueStore<Bytes, byte[]> store, RowLogStore log) {
    this.name = name;
    this.shared = shared;
    this.store = store;
    encodedName = name.getBytes(UTF_8);
    graph = shared.graphs.get();
    rows = new LiveRows(graph, log, shared.rowRules);
    alerts = new LiveAlerts(shared.settings);
    byte[] saved = store.get(StoreKeys.of(StoreKeys.ALERTS, encodedName));
    if (saved != null) {
      ByteBuffer state = ByteBuffer.wrap(saved);
      double baseline = state.getDouble();
      // The side of another threshold says nothing about this one.
      boolean sameThreshold = Double.compare(state.getDouble(), threshold()) == 0;
      alerts.restore(
          baseline, sameThreshold && state.hasRemaining() ? UTF_8.decode(state).toString() : null);
    }
  }

  /** Tells whether there is work for repairs or the solver, or an answer to wait for. */
  boolean isBusy() {
    return solving != null || !graph.isIdle();
  }

  /**
   * Repairs for up to {@code steps}, and returns how many it has used up.
   *
   * @param spare whether those may be more than the changes have earned
   */
  long work(long steps, boolean spare) {
    if (solving != null && solving.isDone()) {
      graph.adopt(solving.join());
      solving = null;
    }
    if (graph.isIdle()) {
      solvedOnce |= solving == null || graph.edges() > MOST_EDGES_SOLVED_IN_LINE;
      return 0;
    }
    if (spare || !solvedOnce) {
      graph.grant(steps);
    }
    long used = graph.repair(steps);
    firstSolveSteps += used;
    // Under a steady flow some repair is always waiting, so the first result cannot wait for none.
    solvedOnce |=
        !graph.needsRepair() || firstSolveSteps > 4L * LiveGraph.STEPS_PER_CHANGE * graph.edges();
    if (solving == null && graph.isSolverDue()) {
      if (graph.edges() <= MOST_EDGES_SOLVED_IN_LINE) {
        graph.adopt(graph.copyForSolver().solve());
        return steps;
      }
      startSolver();
    }
    return used;
  }

  /** Tells whether a result would say something new. A slightly better bound alone does not. */
  boolean hasNews() {
    return touched
        || !graph.isDrained()
        || !(Math.abs(graph.estimate() - reportedEstimate) < 1e-9
            && Math.abs(graph.upper() - reportedUpper) < 5e-5);
  }

  boolean isSolvedOnce() {
    return solvedOnce;
  }

  /** Stores and hands on up to {@code most} sides that have changed, and returns how many. */
  int publishSides(int most, String runId, BiConsumer<String, @Nullable VertexSide> cutTopic) {
    return graph.drainSides(
        most,
        (vertex, side) -> {
          boolean gone = side == SideSink.Side.GONE;
          boolean source = side == SideSink.Side.SOURCE;
          store.put(
              StoreKeys.side(encodedName, vertex),
              gone ? null : new byte[] {(byte) (source ? 1 : 0)});
          cutTopic.accept(
              (shared.isGrouped() ? name + '\t' : "") + new String(vertex, UTF_8),
              gone ? null : new VertexSide(Results.side(source), runId));
        });
  }

  /** Fills in a result's figures and alerts. Its sides must all have been published. */
  void report(RunResult result) {
    Double baseline = alerts.baseline();
    String side = alerts.lastSide();
    alerts.complete(result, graph);
    touched = false;
    reportedEstimate = graph.estimate();
    reportedUpper = graph.upper();
    if (alerts.baseline() != null
        && !(alerts.baseline().equals(baseline) && Objects.equals(side, alerts.lastSide()))) {
      byte[] lastSide = Objects.requireNonNullElse(alerts.lastSide(), "").getBytes(UTF_8);
      store.put(
          StoreKeys.of(StoreKeys.ALERTS, encodedName),
          ByteBuffer.allocate(2 * Double.BYTES + lastSide.length)
              .putDouble(alerts.baseline())
              .putDouble(threshold())
              .put(lastSide)
              .array());
    }
  }

  void close() {
    graph.close();
    shared.graphSlots.release();
  }

  /** One graph of a process is solved at a time, off the stream thread. */
  private void startSolver() {
    if (shared.solver.tryAcquire()) {
      SolverCopy copy = graph.copyForSolver();
      solving =
          CompletableFuture.supplyAsync(
                  copy::solve,
                  work -> {
                    Thread thread = new Thread(work, "dicut-solver");
                    thread.setDaemon(true);
                    thread.start();
                  })
              .whenComplete((answer, fault) -> shared.solver.release());
    }
  }

  private double threshold() {
    return shared.settings.find(Catalog.THRESHOLD).orElse(Double.NaN);
  }
}
