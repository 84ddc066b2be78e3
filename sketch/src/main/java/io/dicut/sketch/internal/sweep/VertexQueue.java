package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.internal.pass.NamedEdge;
import java.util.Arrays;

/** Queues vertices to be numbered in a batch, so that their cache misses overlap. */
public final class VertexQueue implements NamedEdge.Numberer {
  public static final int CAPACITY = 512;

  private final long[] fingerprints = new long[CAPACITY];
  private final int[] nameStarts = new int[CAPACITY + 1];
  private final int[] numbers = new int[CAPACITY];
  private byte[] names = {};
  private int size;

  /** Queues a vertex, and returns its place in the queue. */
  @Override
  public int number(long fingerprint, byte[] name, int from, int length) {
    int start = nameStarts[size];
    if (start + length > names.length) {
      names = Arrays.copyOf(names, 2 * (start + length));
    }
    System.arraycopy(name, from, names, start, length);
    fingerprints[size] = fingerprint;
    nameStarts[size + 1] = start + length;
    return size++;
  }

  /**
   * Empties the queue, and returns the number of each queued vertex. The array is reused by the
   * next call.
   */
  public int[] drain(Census census) {
    for (int at = 0; at < size; at++) {
      numbers[at] = census.find(fingerprints[at]);
    }
    for (int at = 0; at < size; at++) {
      if (numbers[at] < 0) {
        numbers[at] =
            census.number(
                fingerprints[at], names, nameStarts[at], nameStarts[at + 1] - nameStarts[at]);
      }
    }
    size = 0;
    return numbers;
  }
}
