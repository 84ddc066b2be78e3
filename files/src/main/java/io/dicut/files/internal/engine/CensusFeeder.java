package io.dicut.files.internal.engine;

import io.dicut.files.internal.parsers.Batch;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.sweep.Census;
import java.util.function.Consumer;

/**
 * One thread's way into a shared census. It looks up the known vertices before it takes the lock.
 */
final class CensusFeeder implements Consumer<Batch> {
  private final Census census;
  private final EdgeKeys keys;
  private final boolean changelog;
  private final NamedEdge named = new NamedEdge();
  private int[] numbers = {};

  CensusFeeder(Census census, EdgeKeys keys, boolean changelog) {
    this.census = census;
    this.keys = keys;
    this.changelog = changelog;
  }

  @Override
  public void accept(Batch batch) {
    if (numbers.length < 2 * batch.size()) {
      numbers = new int[3 * batch.size()];
    }
    for (int edge = 0; edge < batch.size(); edge++) {
      numbers[2 * edge] = census.find(batch.source(edge));
      numbers[2 * edge + 1] = census.find(batch.target(edge));
    }
    synchronized (census) {
      for (int edge = 0; edge < batch.size(); edge++) {
        add(batch, edge, numbers[2 * edge], numbers[2 * edge + 1]);
      }
    }
  }

  private void add(Batch batch, int edge, int knownSource, int knownTarget) {
    if (batch.isDelete(edge)) {
      census.remove(keys.id(batch, edge));
      return;
    }
    if ((knownSource | knownTarget) < 0) {
      batch.name(edge, named);
    }
    int source = knownSource < 0 ? named.numberSource(census) : knownSource;
    int target = knownTarget < 0 ? named.numberTarget(census) : knownTarget;
    if (keys.multiEdges()) {
      census.addUnique(source, target, batch.weight(edge));
    } else {
      census.upsert(changelog ? keys.id(batch, edge) : 0, source, target, 0, batch.weight(edge));
    }
  }
}
