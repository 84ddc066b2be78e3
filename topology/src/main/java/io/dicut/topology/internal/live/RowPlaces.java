package io.dicut.topology.internal.live;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/** A hash map from a row's id to its place in the log, whose slots can be prefetched. */
final class RowPlaces extends Long2LongOpenHashMap {
  private static final long serialVersionUID = 1;

  // What a prefetch reads is added up here, so that the compiler does not drop the reads.
  @SuppressWarnings("UnusedVariable")
  private long fetched;

  RowPlaces() {
    super(0);
  }

  void prefetch(LongArrayList ids) {
    for (int at = 0; at < ids.size(); at++) {
      int slot = (int) HashCommon.mix(ids.getLong(at)) & mask;
      fetched += key[slot] + value[slot];
    }
  }
}
