package io.dicut.engine.internal.replay;

import io.dicut.sketch.internal.spill.ScratchFile;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.nio.ByteBuffer;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * Sorts entries by two numbers in a temporary file, with a few megabytes of heap however many there
 * are.
 */
final class ExternalSort implements AutoCloseable {
  private static final int RUN_BYTES = 4 << 20;
  private static final int HEAD = 2 * Long.BYTES + Integer.BYTES;
  // Large enough for the largest entry, which has three names.
  private static final int READ_BYTES = 1 << 14;

  private final ScratchFile file = new ScratchFile();
  private final LongArrayList runEnds = new LongArrayList();
  private final LongArrayList keys = new LongArrayList();
  private final LongArrayList ties = new LongArrayList();
  private final IntArrayList starts = new IntArrayList();
  private ByteBuffer run = ByteBuffer.allocate(RUN_BYTES);

  /**
   * Starts an entry, and returns the buffer that the caller puts exactly {@code length} bytes in.
   */
  ByteBuffer add(long key, long tie, int length) {
    if (run.remaining() < HEAD + length) {
      endRun();
    }
    keys.add(key);
    ties.add(tie);
    starts.add(run.position());
    return run.putLong(key).putLong(tie).putInt(length);
  }

  /** Returns a reader from the least entry on. After the first call, nothing can be added. */
  Reader reader() {
    endRun();
    run = ByteBuffer.allocate(0);
    return new Reader();
  }

  @Override
  public void close() {
    file.close();
  }

  private void endRun() {
    if (starts.isEmpty()) {
      return;
    }
    int[] order = IntStream.range(0, starts.size()).toArray();
    LongArrays.radixSortIndirect(order, keys.elements(), ties.elements(), 0, order.length, false);
    ByteBuffer sorted = ByteBuffer.allocate(run.position());
    for (int entry : order) {
      int start = starts.getInt(entry);
      sorted.put(run.array(), start, HEAD + run.getInt(start + 2 * Long.BYTES));
    }
    file.append(sorted.flip());
    runEnds.add(file.size());
    run.clear();
    keys.clear();
    ties.clear();
    starts.clear();
  }

  /** Merges the sorted runs. */
  final class Reader {
    private final PriorityQueue<Run> runs =
        new PriorityQueue<>(
            (one, other) ->
                one.key != other.key
                    ? Long.compare(one.key, other.key)
                    : Long.compare(one.tie, other.tie));

    private Reader() {
      for (int at = 0; at < runEnds.size(); at++) {
        Run next = new Run(at == 0 ? 0 : runEnds.getLong(at - 1), runEnds.getLong(at));
        next.advance();
        runs.add(next);
      }
    }

    boolean hasEntry() {
      return !runs.isEmpty();
    }

    long key() {
      return runs.element().key;
    }

    /** Returns a buffer positioned at the entry's bytes. It is valid until {@link #advance}. */
    ByteBuffer bytes() {
      return runs.element().buffer;
    }

    long tie() {
      return runs.element().tie;
    }

    int length() {
      return runs.element().length;
    }

    void advance() {
      Run first = runs.remove();
      if (first.advance()) {
        runs.add(first);
      }
    }
  }

  private final class Run {
    final ByteBuffer buffer = ByteBuffer.allocate(READ_BYTES).limit(0);
    private final long end;
    private long position;
    private int entryEnd;
    long key;
    long tie;
    int length;

    Run(long position, long end) {
      this.position = position;
      this.end = end;
    }

    boolean advance() {
      buffer.position(entryEnd);
      if (buffer.remaining() < HEAD
          || buffer.remaining() < HEAD + buffer.getInt(entryEnd + 2 * Long.BYTES)) {
        int more = (int) Math.min(buffer.compact().remaining(), end - position);
        file.read(position, buffer.limit(buffer.position() + more));
        position += more;
        if (!buffer.flip().hasRemaining()) {
          return false;
        }
      }
      key = buffer.getLong();
      tie = buffer.getLong();
      length = buffer.getInt();
      entryEnd = buffer.position() + length;
      return true;
    }
  }
}
