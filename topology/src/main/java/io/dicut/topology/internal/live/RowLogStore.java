package io.dicut.topology.internal.live;

import io.dicut.rows.internal.fields.Limits;
import io.dicut.sketch.DicutException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * A task's rows in its store, as a log of changes in pages. Reading the pages in order gives the
 * graphs back.
 *
 * <p>A store write for each edge would cost more than all the rest of the topology. So a batch of
 * changes is appended as one page, which is never written again. The oldest pages are reclaimed:
 * their live rows are appended again, and the pages are deleted.
 */
final class RowLogStore {
  /** A position is a page's number times this, plus the entry's place in the page. */
  static final int PAGE_ENTRIES = 64;

  private static final int PAGE_BYTES = 4096;
  private static final byte VERSION = 1;

  /** Hears an entry, which holds only during the call. */
  interface Visitor {
    void visit(RowEntry entry, long position);
  }

  private final KeyValueStore<Bytes, byte[]> store;
  private final ByteBuffer newest =
      ByteBuffer.allocate(PAGE_BYTES + 4 * Limits.NAME_BYTES).put(VERSION);
  private long oldestPage;
  private long newestPage;
  private int entriesInNewest;

  RowLogStore(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
    Bytes least = StoreKeys.of(StoreKeys.PAGE, 0);
    Bytes most = StoreKeys.of(StoreKeys.PAGE, Long.MAX_VALUE);
    try (KeyValueIterator<Bytes, byte[]> pages = store.range(least, most);
        KeyValueIterator<Bytes, byte[]> reversed = store.reverseRange(least, most)) {
      if (pages.hasNext()) {
        oldestPage = StoreKeys.number(pages.peekNextKey());
        newestPage = StoreKeys.number(reversed.peekNextKey()) + 1;
      }
    }
  }

  /** Appends an entry, and returns its position. */
  long append(RowEntry entry) {
    entry.copyTo(newest);
    long position = newestPage * PAGE_ENTRIES + entriesInNewest++;

    if (entriesInNewest == PAGE_ENTRIES || newest.position() >= PAGE_BYTES) {
      endPage();
    }
    return position;
  }

  /** Writes the newest page, unless it is empty. This must end every call from Streams. */
  void endPage() {
    if (entriesInNewest > 0) {
      store.put(
          StoreKeys.of(StoreKeys.PAGE, newestPage),
          Arrays.copyOf(newest.array(), newest.position()));
      newestPage++;
      entriesInNewest = 0;
      newest.position(1);
    }
  }

  boolean isNewestEmpty() {
    return entriesInNewest == 0;
  }

  long oldestPage() {
    return oldestPage;
  }

  /** Returns the page that the next entry goes to. */
  long newestPage() {
    return newestPage;
  }

  /** Visits the entries of a page, and returns how many it has. */
  int read(long page, Visitor visitor) {
    if (page == newestPage) {
      endPage();
    }
    byte[] bytes = store.get(StoreKeys.of(StoreKeys.PAGE, page));
    if (bytes == null) {
      throw new DicutException(
          "page " + page + " of the stored edges is missing; was the changelog deleted?");
    }
    Shipment.requireVersion(bytes[0], VERSION);
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    RowEntry entry = new RowEntry();
    int count = 0;
    for (int at = 1; at < bytes.length; at += entry.length()) {
      visitor.visit(entry.at(buffer, at), page * PAGE_ENTRIES + count++);
    }
    return count;
  }

  RowEntry entryAt(long position) {
    List<RowEntry> found = new ArrayList<>(1);
    read(
        position / PAGE_ENTRIES,
        (entry, at) -> {
          if (at == position) {
            found.add(entry.copy());
          }
        });
    return found.get(0);
  }

  /**
   * Deletes the oldest page once the visitor has appended what it still needs. Returns its entries.
   */
  int reclaimOldest(Visitor visitor) {
    int entries = read(oldestPage, visitor);
    // Unlike delete, this does not read the old value first.
    store.put(StoreKeys.of(StoreKeys.PAGE, oldestPage++), null);
    return entries;
  }
}
