package io.dicut.engine.internal.graphs;

import io.dicut.engine.internal.store.PageLog;
import io.dicut.engine.internal.store.RowEntry;
import io.dicut.sketch.internal.live.BaselineScores;
import io.dicut.sketch.internal.pass.NamedEdge;
import java.nio.ByteBuffer;
import java.util.Objects;

/** Keeps the log to what the graphs need: it adds their baseline scores, and reclaims old pages. */
final class LogKeeper {
  private static final int SPARE_ENTRIES = 4096;
  private static final byte[] NO_NAME = {};

  private final GraphSet graphs;
  private final PageLog log;
  private final ByteBuffer bytes = ByteBuffer.allocate(RowEntry.LONGEST);
  private final RowEntry entry = new RowEntry();
  private final NamedEdge score = new NamedEdge();
  private long entries;
  private long scores;

  LogKeeper(GraphSet graphs, PageLog log) {
    this.graphs = graphs;
    this.log = log;
  }

  /** Counts entries that are in the log. */
  void count(long more) {
    entries += more;
  }

  /** Appends the scores that the log lacks or, if nobody will read them, only lets them go. */
  void appendScores(boolean areRead) {
    scores = 0;
    for (TrackedGraph graph : graphs.held()) {
      BaselineScores own = Objects.requireNonNull(graph.held()).cut.baselineScores();
      if (!areRead) {
        own.drain((vertex, value) -> {});
        continue;
      }
      scores += own.size();
      own.drain(
          (vertex, value) -> {
            score.setSource(vertex, 0, vertex.length);
            score.setTarget(NO_NAME, 0, 0);
            score.setWeight(value);
            RowEntry.write(
                bytes.clear(),
                RowEntry.SCORE,
                0,
                graph.baseline.mark(),
                0,
                graph.encodedName,
                score);
            log.append(entry.at(bytes, 0));
            entries++;
          });
    }
  }

  /** Reclaims old pages while over half of the log is dead, and tells whether more could go. */
  boolean reclaim(int pages) {
    for (int left = pages;
        entries > 2 * (graphs.rows() + scores) + SPARE_ENTRIES && log.oldestPage() < log.nextPage();
        left--) {
      if (left == 0) {
        return true;
      }
      int reclaimed = log.reclaimOldest(this::keep, this::mayBeOfAbandonedGraph);
      entries -= reclaimed;
    }
    return false;
  }

  private void keep(RowEntry old, long position) {
    if (old.kind() == RowEntry.REMOVE_ELSEWHERE) {
      // A removal from the future waits in each graph that has its id.
      graphs.all().forEach(graph -> count(graph.rows.keep(old, position, graph.encodedName)));
      return;
    }
    TrackedGraph graph = graphs.find(old.group());
    TrackedGraph.Held held = graph == null ? null : graph.held();
    if (graph != null && old.kind() != RowEntry.SCORE) {
      count(graph.rows.keep(old, position, graph.encodedName));
    } else if (graph != null && held != null && old.id() == graph.baseline.mark()) {
      held.cut.baselineScores().repeat(old.edge().source());
    }
  }

  private boolean mayBeOfAbandonedGraph(RowEntry old) {
    return !graphs.abandoned().isEmpty()
        && (old.kind() == RowEntry.REMOVE_ELSEWHERE || graphs.find(old.group()) == null);
  }
}
