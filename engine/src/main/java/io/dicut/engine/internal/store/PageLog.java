package io.dicut.engine.internal.store;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An engine's rows in its store, as a log of changes in pages. Reading the pages in order gives the
 * graphs back.
 *
 * <p>A store write for each edge would cost more than all the rest of the work. So entries are
 * gathered into pages. The oldest pages are reclaimed: their live rows are appended again, and the
 * pages are deleted. Entries that nobody can judge stay where they are, since their order matters.
 */
public final class PageLog {
  /** A position is a page's number times this, plus the entry's place in the page. */
  public static final int PAGE_ENTRIES = 64;

  private static final int PAGE_BYTES = 4096;

  // Version 2 may hold scores.
  private static final byte VERSION = 2;

  /** Hears an entry, which holds only during the call. */
  public interface Visitor {
    void visit(RowEntry entry, long position);
  }

  /**
   * Which pages a log has.
   *
   * @param first no page before this one counts
   * @param wholeFrom every page from this one on is there; of those before it, only some
   * @param next the page that the next entry goes to
   */
  public record Extent(long first, long wholeFrom, long next) {}

  private final Store store;
  private final ByteBuffer newest = ByteBuffer.allocate(PAGE_BYTES + RowEntry.LONGEST).put(VERSION);
  private final Map<Long, byte @Nullable []> reclaimed = new LinkedHashMap<>();
  private long first;
  private long unreclaimed;
  private long wholeFrom;
  private long next;
  private int entriesInNewest;

  /** Opens the log. Without an extent, it has all the pages from the store's first to its last. */
  public PageLog(Store store, @Nullable Extent stored) {
    this.store = store;
    byte[] last = store.lastKey(key(0), key(Long.MAX_VALUE));
    next =
        Math.max(stored == null ? 0 : stored.next, last == null ? 0 : StoreKeys.number(last) + 1);
    long least =
        last == null ? next : StoreKeys.number(store.range(key(0), last, 1).get(0).getKey());
    first = stored == null ? least : stored.first;
    wholeFrom = stored == null ? least : stored.wholeFrom;
    // What stayed behind before is judged anew.
    unreclaimed = first;
    // An old copy of the store keeps deleted pages if the changelog has lost their tombstones.
    while (least < first) {
      List<Map.Entry<byte[], byte[]>> stale = store.range(key(least), key(first - 1), PAGE_ENTRIES);
      stale.forEach(page -> store.put(page.getKey(), null));
      least = stale.isEmpty() ? first : StoreKeys.number(stale.get(stale.size() - 1).getKey()) + 1;
    }
  }

  public Extent extent() {
    return new Extent(first, wholeFrom, next);
  }

  /** Returns the page that the next entry goes to. */
  public long nextPage() {
    return next;
  }

  /** Returns the first page that has not been reclaimed. */
  public long oldestPage() {
    return unreclaimed;
  }

  /** Tells whether any entry is in this page or a later one. */
  public boolean reaches(long page) {
    return page < next || (page == next && entriesInNewest > 0);
  }

  /** Appends an entry, and returns its position. */
  public long append(RowEntry entry) {
    entry.copyTo(newest);
    long position = next * PAGE_ENTRIES + entriesInNewest++;
    if (entriesInNewest == PAGE_ENTRIES || newest.position() >= PAGE_BYTES) {
      endPage();
    }
    return position;
  }

  /** Writes the newest page, unless it is empty. */
  public void endPage() {
    if (entriesInNewest > 0) {
      store.put(key(next++), Arrays.copyOf(newest.array(), newest.position()));
      entriesInNewest = 0;
      newest.position(1);
    }
  }

  /** Visits the entries of a page, and returns how many it has. */
  public int read(long page, Visitor visitor) {
    if (page == next) {
      endPage();
    }
    return visit(page, bytesOf(page), visitor);
  }

  public RowEntry entryAt(long position) {
    long page = position / PAGE_ENTRIES;
    ByteBuffer bytes = page == next ? newest : ByteBuffer.wrap(bytesOf(page));
    RowEntry entry = new RowEntry().at(bytes, 1);
    for (int at = 1, left = (int) (position % PAGE_ENTRIES); left > 0; left--) {
      at += entry.length();
      entry.at(bytes, at);
    }
    return entry.copy();
  }

  /**
   * Gives up the oldest page, and returns how many entries it had.
   *
   * @param mover appends an entry again if it is still needed
   * @param stays picks the entries that must remain in the page
   */
  public int reclaimOldest(Visitor mover, Predicate<RowEntry> stays) {
    byte[] page = bytesOf(unreclaimed);
    ByteBuffer rest = ByteBuffer.allocate(page.length).put(VERSION);
    int entries =
        visit(
            unreclaimed,
            page,
            (entry, position) -> {
              if (stays.test(entry)) {
                entry.copyTo(rest);
              }
              mover.visit(entry, position);
            });
    boolean isEmpty = rest.position() == 1;
    reclaimed.put(unreclaimed, isEmpty ? null : Arrays.copyOf(rest.array(), rest.position()));
    first += isEmpty && first == unreclaimed ? 1 : 0;
    wholeFrom = Math.max(wholeFrom, ++unreclaimed);
    return entries;
  }

  /** Deletes the reclaimed pages. Store the extent first, so that a crash leaves no hole in it. */
  public void deleteReclaimed() {
    reclaimed.forEach((page, rest) -> store.put(key(page), rest));
    reclaimed.clear();
  }

  private byte[] bytesOf(long page) {
    byte[] bytes = store.get(key(page));
    if (bytes == null && page >= wholeFrom) {
      throw new StoreDamagedException("page " + page + " of the stored edges is missing");
    }
    return bytes == null ? new byte[] {VERSION} : bytes;
  }

  private static int visit(long page, byte[] bytes, Visitor visitor) {
    StoreKeys.requireVersion(bytes[0], VERSION);
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    RowEntry entry = new RowEntry();
    int count = 0;
    for (int at = 1; at < bytes.length; at += entry.length()) {
      visitor.visit(entry.at(buffer, at), page * PAGE_ENTRIES + count++);
    }
    return count;
  }

  private static byte[] key(long page) {
    return StoreKeys.of(StoreKeys.PAGE, page);
  }
}
