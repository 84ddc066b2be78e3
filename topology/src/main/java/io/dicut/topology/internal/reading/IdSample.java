package io.dicut.topology.internal.reading;

import io.dicut.avro.PartitionSketch;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Ranks;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A sample of one partition's ids: those with the smallest hashes. All partitions use the same
 * hash, so comparing their samples finds ids that occur in several. Kafka does not order such
 * records, so it is unknown which is the last.
 */
public final class IdSample {
  private static final int IN_ALL_PARTITIONS = 8192;
  // Values of an id field often occur in several partitions, and only a few may have different rows
  // there. Finding those takes a larger sample.
  private static final int IN_ALL_PARTITIONS_WITH_ROWS = 1 << 18;
  private static final int LEAST = 256;
  private static final long SALT = Ranks.salt(0, "identities in several partitions");

  private final int size;
  private final boolean keepsRows;
  private final Long2LongMap entries = new Long2LongOpenHashMap();
  private long limit = Long.MAX_VALUE;

  /**
   * Starts a sample, or resumes one.
   *
   * @param keepsRows whether an entry has a hash of its id's last row, or 0 if that was removed.
   *     Otherwise a put and a removal of an id are an entry each.
   */
  IdSample(int partitions, boolean keepsRows, @Nullable PartitionSketch saved) {
    this.keepsRows = keepsRows;
    size =
        partitions == 1
            ? 0
            : Math.max(
                LEAST, (keepsRows ? IN_ALL_PARTITIONS_WITH_ROWS : IN_ALL_PARTITIONS) / partitions);
    for (int at = 0; saved != null && at < saved.getIdSample().size(); at++) {
      entries.put((long) saved.getIdSample().get(at), keepsRows ? saved.getIdRows().get(at) : 0);
    }
    trim();
  }

  public static long hashOf(long entry) {
    return entry >>> 1;
  }

  public static boolean isDelete(long entry) {
    return (entry & 1) == 1;
  }

  /** Notes an id with its new edge, or with null if it is removed. */
  void add(long id, @Nullable NamedEdge edge) {
    long entry = 2 * Ranks.of(SALT, id) + (edge == null && !keepsRows ? 1 : 0);
    if (entry < limit) {
      entries.put(
          entry,
          edge == null
              ? 0
              : Fingerprints.ofPair(edge.pairId(), Double.doubleToLongBits(edge.weight())) | 1);
      if (entries.size() > 2 * size) {
        trim();
      }
    }
  }

  void writeTo(PartitionSketch counts) {
    long[] kept = trim();
    counts.setIdSample(LongArrayList.wrap(kept));
    counts.setIdRows(
        keepsRows
            ? LongArrayList.wrap(LongStream.of(kept).map(entries::get).toArray())
            : List.of());
  }

  private long[] trim() {
    long[] sorted = entries.keySet().toLongArray();
    Arrays.sort(sorted);
    for (int at = sorted.length - 1; at >= size; at--) {
      entries.remove(sorted[at]);
      limit = sorted[at];
    }
    return Arrays.copyOf(sorted, entries.size());
  }
}
