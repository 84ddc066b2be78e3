package io.dicut.topology.internal.passes.phase;

import io.dicut.avro.PartitionSketch;
import io.dicut.avro.SketchPage;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Saves a task's progress in its state store. A checkpoint includes its own offset, so it does not
 * depend on the group's committed offsets. The old checkpoint is deleted only after the new one is
 * written, so wherever a crash cuts the changelog, one of them is complete.
 */
final class Checkpoints {
  private final KeyValueStore<byte[], byte[]> store;
  private Set<Bytes> keys = new HashSet<>();

  Checkpoints(KeyValueStore<byte[], byte[]> store) {
    this.store = store;
  }

  /**
   * Returns a pass's complete checkpoint with the highest offset. The next save removes all others.
   */
  Optional<PartitionSketch> load(String runId, int pass) {

    PartitionSketch furthest = null;
    try (PageInput pages = new PageInput();
        KeyValueIterator<byte[], byte[]> entries = store.all()) {
      while (entries.hasNext()) {
        KeyValue<byte[], byte[]> entry = entries.next();
        keys.add(Bytes.wrap(entry.key));
        SketchPage page = Pages.CODEC.decode(entry.value);
        PartitionSketch sketch =
            page.getRunId().equals(runId) && page.getPass() == pass
                ? pages.add(page).map(PageInput.Joined::checkpoint).orElse(null)
                : null;
        if (sketch != null
            && (furthest == null || sketch.getNextOffset() > furthest.getNextOffset())) {
          furthest = sketch;
        }
      }
    }
    return Optional.ofNullable(furthest);
  }

  /** Empties the store, whatever pass left something in it. */
  void clear() {
    load("", 0);
    save(List.of());
  }

  void save(List<SketchPage> pages) {
    Set<Bytes> written = new HashSet<>();
    for (SketchPage page : pages) {
      byte[] key = Pages.key(page);
      store.put(key, Pages.CODEC.encode(page));
      written.add(Bytes.wrap(key));
    }
    keys.removeAll(written);
    keys.forEach(key -> store.put(key.get(), null));
    keys = written;
  }
}
