package io.dicut.files.internal.engine;

import io.dicut.files.internal.parsers.Batch;
import io.dicut.sketch.internal.pass.CellRanks;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Pass;
import java.util.function.Consumer;

/**
 * One thread's way into a shared pass. It takes the lock only for the few edges that are wanted.
 */
final class PassFeeder implements Consumer<Batch> {
  private final Pass pass;
  private final EdgeKeys keys;
  private final boolean changelog;
  private final CellRanks places = new CellRanks();
  private final NamedEdge named = new NamedEdge();
  private int[] wanted = {};
  private long[] ids = {};

  PassFeeder(Pass pass, EdgeKeys keys, boolean changelog) {
    this.changelog = changelog;
    this.pass = pass;
    this.keys = keys;
  }

  @Override
  public void accept(Batch batch) {
    if (wanted.length < batch.size()) {
      wanted = new int[batch.size() + batch.size() / 4];
      ids = new long[wanted.length];
    }
    offer(batch, sift(batch));
  }

  private int sift(Batch batch) {
    int count = 0;
    for (int edge = 0; edge < batch.size(); edge++) {
      long id = keys.id(batch, edge);
      // In a changelog, an edge that is not wanted may replace one that was.
      if (changelog
          || pass.wants(id, batch.source(edge), batch.target(edge), batch.weight(edge), places)) {
        ids[count] = id;
        wanted[count++] = edge;
      }
    }
    return count;
  }

  private void offer(Batch batch, int count) {
    synchronized (pass) {
      for (int at = 0; at < count; at++) {
        int edge = wanted[at];
        if (changelog
            && (batch.isDelete(edge)
                || !pass.wants(
                    ids[at], batch.source(edge), batch.target(edge), batch.weight(edge), places))) {
          pass.remove(ids[at]);
        } else {
          keep(batch, edge, ids[at]);
        }
      }
    }
  }

  private void keep(Batch batch, int edge, long id) {
    pass.keep(id, batch.source(edge), batch.target(edge), batch.weight(edge));
    if (pass.lacksName(batch.source(edge)) || pass.lacksName(batch.target(edge))) {
      batch.name(edge, named);
      pass.name(named);
    }
  }
}
