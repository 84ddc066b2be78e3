package io.dicut.sketch.internal.whole;

import java.util.Arrays;

/**
 * Numbers distinct fingerprints in rising order. They are hashes, so their top bits lead almost
 * straight to the place, in a third of the memory of a hash map.
 */
final class Numbering {
  private final long[] fingerprints;
  private final int[] bucketStarts;
  private final int shift;

  /** Takes over {@code repeated}, which is in any order. */
  Numbering(long[] repeated) {
    Arrays.sort(repeated);
    int distinct = 0;
    for (long fingerprint : repeated) {
      if (distinct == 0 || repeated[distinct - 1] != fingerprint) {
        repeated[distinct++] = fingerprint;
      }
    }
    fingerprints = distinct == repeated.length ? repeated : Arrays.copyOf(repeated, distinct);
    int buckets = Integer.highestOneBit(Math.max(2, distinct / 2));
    shift = Long.SIZE - Integer.numberOfTrailingZeros(buckets);
    bucketStarts = new int[buckets + 1];
    for (long fingerprint : fingerprints) {
      bucketStarts[bucket(fingerprint) + 1]++;
    }
    for (int bucket = 0; bucket < buckets; bucket++) {
      bucketStarts[bucket + 1] += bucketStarts[bucket];
    }
  }

  int size() {
    return fingerprints.length;
  }

  long fingerprint(int number) {
    return fingerprints[number];
  }

  /** Returns the number of a fingerprint, or -1. */
  int find(long fingerprint) {
    int bucket = bucket(fingerprint);
    int from = bucketStarts[bucket];
    return Math.max(
        -1, Arrays.binarySearch(fingerprints, from, bucketStarts[bucket + 1], fingerprint));
  }

  private int bucket(long fingerprint) {
    return (int) ((fingerprint ^ Long.MIN_VALUE) >>> shift);
  }
}
