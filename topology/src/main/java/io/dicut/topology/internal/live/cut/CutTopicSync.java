package io.dicut.topology.internal.live.cut;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.engine.internal.graphs.Engine;
import io.dicut.engine.internal.store.Store;
import io.dicut.engine.internal.store.StoreKeys;
import io.dicut.sketch.internal.live.SideSink;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.live.task.Handover;
import io.dicut.topology.internal.live.task.LiveSetup;
import io.dicut.topology.internal.live.task.TopicMetadata;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Makes a cut topic that does not have this task's sides equal to its store: one that is new, was
 * made again, or was written by another generation. A crash only repeats the work.
 */
final class CutTopicSync {
  private static final byte[] ALL_SIDES = StoreKeys.of(StoreKeys.SIDE);

  private final LiveSetup setup;
  private final Store store;
  private final Published published;
  private final int shard;
  private final String wanted;
  private byte @Nullable [] nextSide = ALL_SIDES;
  private @Nullable CompletableFuture<List<String>> heldKeys;

  CutTopicSync(LiveSetup setup, Store store, Published published, int shard) {
    this.setup = setup;
    this.store = store;
    this.published = published;
    this.shard = shard;
    wanted =
        Optional.ofNullable(setup.metadata())
            .flatMap(TopicMetadata::cutTopicId)
            .map(
                id ->
                    id
                        + " "
                        + setup.settings().get(Catalog.CUT_TOPIC)
                        + " "
                        + setup.settings().get(Catalog.RESULTS_FORMAT))
            .orElse("");
    // From here on the topic that had the sides, if any, falls behind.
    published.cutTopic = published.cutTopic.equals(wanted) ? wanted : "";
  }

  boolean isDone() {
    return published.cutTopic.equals(wanted);
  }

  /** Writes or deletes about so many sides, and tells whether that was all. */
  boolean work(int most, Engine engine, ResultWriter out) {
    boolean grouped = setup.rules().grouped();
    if (heldKeys == null) {
      heldKeys =
          Objects.requireNonNull(setup.metadata())
              .publishedSides(key -> setup.shardOf(SideKeys.graphOf(grouped, key)) == shard);
    }
    if (!heldKeys.isDone()) {
      // Its reader could not get past this task's own open transaction.
      return false;
    }
    if (nextSide != null) {
      nextSide =
          store.scan(
              ALL_SIDES,
              nextSide,
              most,
              (key, side) ->
                  out.side(
                      StoreKeys.graphOfSide(key),
                      StoreKeys.vertexOfSide(key),
                      side[0] == 1 ? SideSink.Side.SOURCE : SideSink.Side.SINK));
    }
    // New sides go first, so that a vertex which stays is never deleted in between.
    if (nextSide != null || !engine.publishSides(most, out)) {
      return false;
    }
    List<String> keys = Handover.await(heldKeys);
    for (int left = most; left > 0 && !keys.isEmpty(); left--) {
      String key = keys.remove(keys.size() - 1);
      String graph = SideKeys.graphOf(grouped, key);
      byte[] vertex = SideKeys.vertexOf(grouped, key);
      if (!SideKeys.of(grouped, graph, vertex).equals(key)
          || store.get(StoreKeys.side(graph.getBytes(UTF_8), vertex)) == null) {
        out.side(key, null);
      }
    }
    published.cutTopic = keys.isEmpty() ? wanted : "";
    return keys.isEmpty();
  }
}
