package io.dicut.sketch.internal.sequence;

import io.dicut.sketch.internal.pass.CellRanks;
import io.dicut.sketch.internal.pass.Pass;
import java.util.function.Consumer;

/** Feeds one thread's records to a shared pass. It takes the lock only for the few wanted edges. */
final class PassFeeder implements Consumer<LocalInput.Records> {
  private final Pass pass;

  private final boolean changelog;
  private final CellRanks places = new CellRanks();

  private int[] wanted = {};
  private long[] ids = {};

  PassFeeder(Pass pass, boolean changelog) {
    this.changelog = changelog;
    this.pass = pass;
  }

  @Override
  public void accept(LocalInput.Records batch) {
    if (wanted.length < batch.size()) {
      wanted = new int[batch.size() + batch.size() / 4];
      ids = new long[wanted.length];
    }
    offer(batch, findWanted(batch));
  }

  private int findWanted(LocalInput.Records batch) {
    int count = 0;
    for (int edge = 0; edge < batch.size(); edge++) {
      long id = batch.id(edge);
      // In a changelog, even an unwanted edge matters, since it may replace a kept one.
      if (changelog
          || pass.wants(id, batch.source(edge), batch.target(edge), batch.weight(edge), places)) {
        ids[count] = id;
        wanted[count++] = edge;
      }
    }
    return count;
  }

  private void offer(LocalInput.Records batch, int count) {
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

  private void keep(LocalInput.Records batch, int edge, long id) {
    pass.keep(id, batch.source(edge), batch.target(edge), batch.weight(edge));
    if (pass.lacksName(batch.source(edge)) || pass.lacksName(batch.target(edge))) {
      pass.name(batch.named(edge));
    }
  }
}
