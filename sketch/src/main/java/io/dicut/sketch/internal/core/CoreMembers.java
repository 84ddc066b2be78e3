package io.dicut.sketch.internal.core;

import io.dicut.sketch.internal.pass.CellRanks;
import io.dicut.sketch.internal.pass.Ranks;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The vertices of a core, in the compact form that a plan carries. Most members are chosen by a
 * hash, at the lowest rate. Only those that owe their place to a high degree are listed.
 */
public final class CoreMembers {
  private final long salt;
  private final long floorLimit;
  private final long[] listed;
  private final LongOpenHashSet lookup;

  CoreMembers(long salt, long floorLimit, long[] listed) {
    this.salt = salt;
    this.floorLimit = floorLimit;
    this.listed = listed;
    lookup = new LongOpenHashSet(listed, LongOpenHashSet.VERY_FAST_LOAD_FACTOR);
  }

  /** Reads what {@link #encode} wrote. */
  public static CoreMembers decode(ByteBuffer in) {
    long salt = in.getLong();
    long floorLimit = in.getLong();
    long[] listed = new long[in.getInt()];
    Arrays.setAll(listed, at -> in.getLong());
    return new CoreMembers(salt, floorLimit, listed);
  }

  public int encodedSize() {
    return Integer.BYTES + Long.BYTES * (2 + listed.length);
  }

  public void encode(ByteBuffer out) {
    out.putLong(salt).putLong(floorLimit).putInt(listed.length);
    for (long vertex : listed) {
      out.putLong(vertex);
    }
  }

  public boolean contains(long vertex) {
    return Ranks.of(salt, vertex) < floorLimit || lookup.contains(vertex);
  }

  /**
   * Puts an edge between two members in {@code cell}. If the core is too large, the cell's quota
   * takes a uniform sample of it.
   */
  public void place(int cell, long id, long source, long target, CellRanks places) {
    if (contains(source) && contains(target)) {
      places.add(cell, Ranks.of(~salt, id));
    }
  }
}
