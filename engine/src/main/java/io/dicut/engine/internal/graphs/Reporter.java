package io.dicut.engine.internal.graphs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.engine.internal.alerts.AlertStatus;
import io.dicut.engine.internal.store.Store;
import io.dicut.engine.internal.store.StoreKeys;
import io.dicut.sketch.internal.live.LiveGraph;
import io.dicut.sketch.internal.live.SideSink;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Publishes in rounds. A round has each graph that had news at its start: first its sides, then its
 * report. It may take several calls.
 */
final class Reporter {
  private static final byte[] SOURCE = {1};
  private static final byte[] SINK = {0};

  private final GraphSet graphs;
  private final EngineRules rules;
  private final @Nullable Store store;
  private final Deque<TrackedGraph> round = new ArrayDeque<>();

  // The graphs whose last result is an overflow. A new engine says so again, as its limits may
  // differ.
  private final Map<String, Boolean> reportedByThisEngine = new HashMap<>();
  private boolean reportedLeftOut;

  /** Without a store, nothing is kept of what was published. */
  Reporter(GraphSet graphs, EngineRules rules, @Nullable Store store) {
    this.graphs = graphs;
    this.rules = rules;
    this.store = store;
    if (store != null) {
      store.forEach(
          StoreKeys.OVERFLOWED,
          (key, unused) -> reportedByThisEngine.put(StoreKeys.graph(key), false));
    }
  }

  boolean isInRound() {
    return !round.isEmpty();
  }

  boolean hasNews() {
    return isInRound()
        || leavesGraphsOut() != reportedLeftOut
        || !newOverflows().isEmpty()
        || graphs.held().stream().anyMatch(Reporter::hasNews);
  }

  /** Goes on with the round, or starts one, and tells whether it has ended. */
  boolean publish(int mostSides, int mostReports, long now, EngineOutput out) {
    if (round.isEmpty()) {
      startRound(out);
    }
    int sides = mostSides;
    for (int reports = 0; reports < mostReports && !round.isEmpty(); reports++) {
      TrackedGraph graph = round.element();
      TrackedGraph.Held held = graph.whole();
      if (held != null) {
        sides -= publishSides(graph, held, sides, out);
        if (!held.cut.isDrained()) {
          return false;
        }
        report(graph, held, now, out);
      }
      round.remove();
    }
    return round.isEmpty();
  }

  /** Publishes only sides, and tells whether none is left. */
  boolean publishSides(int most, EngineOutput out) {
    int left = most;
    for (TrackedGraph graph : graphs.held()) {
      TrackedGraph.Held held = graph.whole();
      left -= held == null ? 0 : publishSides(graph, held, left, out);
    }
    return left > 0;
  }

  private void startRound(EngineOutput out) {
    newOverflows()
        .forEach(
            (name, why) -> {
              noteOverflow(name, true);
              out.overflow(name, why);
            });
    boolean hasNewWarning = leavesGraphsOut() != reportedLeftOut;
    reportedLeftOut = leavesGraphsOut();
    for (TrackedGraph graph : graphs.held()) {
      graph.touched |= hasNewWarning;
      TrackedGraph.Held held = graph.whole();
      if (held != null && held.repairer.hasFirstCut() && hasNews(graph)) {
        round.add(graph);
      }
    }
  }

  /** Of the groups past the limit on graphs, which may be millions, only the first is named. */
  private Map<String, Overflow> newOverflows() {
    Map<String, Overflow> found = new LinkedHashMap<>(graphs.abandoned());
    boolean namesAGroup = false;
    for (TrackedGraph graph : graphs.parked()) {
      Overflow why = Objects.requireNonNull(graph.overflow());
      boolean isLeftOut = why.limit() == Overflow.Limit.GRAPHS;
      if (!isLeftOut || !namesAGroup || graph.isKnown) {
        found.put(graph.name, why);
      }
      namesAGroup |= isLeftOut;
    }
    found.keySet().removeIf(name -> reportedByThisEngine.getOrDefault(name, false));
    return found;
  }

  private void noteOverflow(String name, boolean overflows) {
    TrackedGraph graph = graphs.find(name);
    if (graph != null) {
      graph.isKnown = true;
    }
    Boolean before =
        overflows ? reportedByThisEngine.put(name, true) : reportedByThisEngine.remove(name);
    if (overflows == (before == null) && store != null) {
      store.put(
          StoreKeys.of(StoreKeys.OVERFLOWED, name.getBytes(UTF_8)), overflows ? new byte[0] : null);
    }
  }

  private boolean leavesGraphsOut() {
    return !graphs.abandoned().isEmpty()
        || graphs.parked().stream()
            .anyMatch(
                graph -> Objects.requireNonNull(graph.overflow()).limit() == Overflow.Limit.GRAPHS);
  }

  /** A slightly better bound alone is no news. */
  private static boolean hasNews(TrackedGraph graph) {
    TrackedGraph.Held held = graph.whole();
    return held != null
        && (graph.touched
            || !held.cut.isDrained()
            || !(Math.abs(held.cut.estimate() - held.reportedEstimate) < 1e-9
                && Math.abs(held.cut.upper() - held.reportedUpper) < 5e-5));
  }

  private int publishSides(TrackedGraph graph, TrackedGraph.Held held, int most, EngineOutput out) {
    graph.isKnown = true;
    return held.cut.drainSides(
        most,
        (vertex, side) -> {
          if (store != null) {
            store.put(
                StoreKeys.side(graph.encodedName, vertex),
                side == SideSink.Side.GONE ? null : side == SideSink.Side.SOURCE ? SOURCE : SINK);
          }
          out.side(graph.name, vertex, side);
        });
  }

  private void report(TrackedGraph graph, TrackedGraph.Held held, long now, EngineOutput out) {
    AlertStatus alerts = graph.alerts.report(held.cut, now, store == null);
    graphs.expectExpiry(graph);
    graphs.stir(graph);
    graph.touched = graph.alerts.hasUnreported();
    held.reportedEstimate = held.cut.estimate();
    held.reportedUpper = held.cut.upper();
    noteOverflow(graph.name, false);
    out.report(
        held.cut.edges() == 0
            ? GraphReport.ofEmpty(graph.name, alerts)
            : describe(graph, held.cut, alerts));
    if (rules.grouped() && graph.rows.size() == 0 && graph.alerts.isSettled()) {
      graph.baseline.dropScores();
      graphs.forget(graph);
    }
  }

  private GraphReport describe(TrackedGraph graph, LiveGraph cut, AlertStatus alerts) {
    List<Warning> warnings = new ArrayList<>();
    if (cut.estimate() < 0.25) {
      warnings.add(
          WarningCode.POOR_CUT.warning(
              "the cut holds under a quarter of the weight, since its repairs have fallen behind the changes"));
    }
    if (!cut.solverFits() && cut.upper() - cut.estimate() > rules.gap()) {
      warnings.add(
          WarningCode.SOLVER_SKIPPED.warning(
              "the bounds stay wide, since the heap has no room to solve a copy of the graph; give more, as in DICUT_OPTS=-Xmx8g"));
    }
    if (reportedLeftOut) {
      warnings.add(
          WarningCode.GRAPHS_LEFT_OUT.warning(
              graphs.abandoned().isEmpty()
                  ? "the limit on graphs is reached, so new groups get no results; raise --max-graphs"
                  : "the heap is full, so new groups get no results; give more, as in DICUT_OPTS=-Xmx8g"));
    }
    if (alerts.leavesSomeOut()) {
      warnings.add(
          WarningCode.ALERTS_LEFT_OUT.warning(
              "as many alerts are open as one graph may have, so further bursts raise none; raise the levels with --alert-level"));
    }
    return new GraphReport(
        graph.name,
        cut.edges(),
        cut.vertices(),
        cut.totalWeight(),
        cut.estimate(),
        cut.upper(),
        cut.takeSwitches(),
        cut.leadingSources(),
        cut.leadingSinks(),
        graph.baseline.judge(cut, warnings),
        graph.rows.conflicts(),
        cut.effectiveEdges(),
        alerts,
        warnings);
  }
}
