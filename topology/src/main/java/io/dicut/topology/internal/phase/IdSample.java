package io.dicut.topology.internal.phase;

import io.dicut.sketch.internal.pass.Ranks;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.List;

/**
 * The identities of least hash that a partition has met. Every partition hashes alike, so comparing
 * their samples shows identities that lie in several, where no order settles which record is last.
 */
public final class IdSample {
  private static final int IN_ALL_PARTITIONS = 8192;
  private static final int LEAST = 256;
  private static final long SALT = Ranks.salt(0, "identities in several partitions");

  private final int size;
  private final LongSet entries;
  private long limit = Long.MAX_VALUE;

  IdSample(int partitions, List<Long> saved) {
    size = partitions == 1 ? 0 : Math.max(LEAST, IN_ALL_PARTITIONS / partitions);
    entries = new LongOpenHashSet(saved);
    trim();
  }

  public static long hashOf(long entry) {
    return entry >>> 1;
  }

  public static boolean isDelete(long entry) {
    return (entry & 1) == 1;
  }

  void add(long id, boolean delete) {
    long entry = 2 * Ranks.of(SALT, id) + (delete ? 1 : 0);
    if (entry < limit && entries.add(entry) && entries.size() > 2 * size) {
      trim();
    }
  }

  List<Long> entries() {
    return LongArrayList.wrap(trim());
  }

  private long[] trim() {
    long[] sorted = entries.toLongArray();
    Arrays.sort(sorted);
    for (int at = sorted.length - 1; at >= size; at--) {
      entries.remove(sorted[at]);
      limit = sorted[at];
    }
    return Arrays.copyOf(sorted, entries.size());
  }
}
