package io.dicut.topology.internal.phase;

import io.dicut.avro.PartitionSketch;
import io.dicut.avro.SketchPage;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * A task's sketch in its state store. A checkpoint holds its own offset, so it needs no agreement
 * with the group's commits. The old one is deleted only after the new one is written: wherever a
 * crash cuts the changelog, one of them is whole.
 */
final class Checkpoints {
  private final KeyValueStore<byte[], byte[]> store;
  private Set<ByteBuffer> keys = new HashSet<>();

  Checkpoints(KeyValueStore<byte[], byte[]> store) {
    this.store = store;
  }

  /** Returns the whole checkpoint of a pass that got furthest. The next save removes any others. */
  Optional<PartitionSketch> load(String runId, int pass) {

    PartitionSketch furthest = null;
    try (PageInput pages = new PageInput();
        KeyValueIterator<byte[], byte[]> entries = store.all()) {
      while (entries.hasNext()) {
        KeyValue<byte[], byte[]> entry = entries.next();
        keys.add(ByteBuffer.wrap(entry.key));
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
    Set<ByteBuffer> written = new HashSet<>();
    for (SketchPage page : pages) {
      byte[] key = Pages.key(page);
      store.put(key, Pages.CODEC.encode(page));
      written.add(ByteBuffer.wrap(key));
    }
    keys.removeAll(written);
    keys.forEach(key -> store.put(key.array(), null));
    keys = written;
  }
}
