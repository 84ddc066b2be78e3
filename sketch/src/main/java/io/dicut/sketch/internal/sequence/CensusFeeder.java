package io.dicut.sketch.internal.sequence;

import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.sweep.Census;
import java.util.function.Consumer;

/** Feeds one thread's records to a shared census. It looks up known vertices outside the lock. */
final class CensusFeeder implements Consumer<LocalInput.Records> {
  private final Census census;
  private final boolean changelog;
  private final boolean multiEdges;
  private int[] numbers = {};

  CensusFeeder(Census census, LocalInput input) {
    this.census = census;
    changelog = input.isChangelog();
    multiEdges = input.hasMultiEdges();
  }

  @Override
  public void accept(LocalInput.Records batch) {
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

  private void add(LocalInput.Records batch, int edge, int knownSource, int knownTarget) {
    if (batch.isDelete(edge)) {
      census.remove(batch.id(edge));
      return;
    }
    int source = knownSource;
    int target = knownTarget;
    if (source < 0 || target < 0) {
      NamedEdge named = batch.named(edge);
      source = source < 0 ? named.numberSource(census) : source;
      target = target < 0 ? named.numberTarget(census) : target;
    }
    if (multiEdges) {
      census.addUnique(source, target, batch.weight(edge));
    } else {
      census.upsert(changelog ? batch.id(edge) : 0, source, target, 0, batch.weight(edge));
    }
  }
}
