package io.dicut.sketch.internal.spill;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Rows of up to four longs in a temporary file. Each row goes to a bucket, and a bucket can be read
 * back in the order in which it was written.
 */
public final class RowLog implements AutoCloseable {
  private static final int FIRST_ROWS = 16;
  private static final int BUFFERED_ROWS = 1 << 18;

  /** Receives whole rows, which fill the first {@code length} entries of the array. */
  public interface Blocks {
    void accept(long[] rows, int length);
  }

  private final ScratchFile file = new ScratchFile();
  private final int width;
  private final int blockLength;
  private final long[][] buffers;
  private final int[] filled;
  private final LongArrayList[] blocks;
  private @Nullable ByteBuffer transfer;
  private long[] readBack = {};

  public RowLog(int buckets, int width) {
    this.width = width;
    blockLength = width * Math.min(1 << 14, Math.max(1 << 11, BUFFERED_ROWS / buckets));
    buffers = new long[buckets][width * FIRST_ROWS];
    filled = new int[buckets];
    blocks = new LongArrayList[buckets];
    Arrays.setAll(blocks, bucket -> new LongArrayList());
  }

  /** Adds a row of the first {@code width} of these numbers. */
  public void add(int bucket, long first, long second, long third, long fourth) {
    if (filled[bucket] == buffers[bucket].length) {
      ensureCapacity(bucket);
    }
    long[] buffer = buffers[bucket];
    int at = filled[bucket];
    buffer[at] = first;
    if (width > 1) {
      buffer[at + 1] = second;
      if (width > 2) {
        buffer[at + 2] = third;
      }
      if (width > 3) {
        buffer[at + 3] = fourth;
      }
    }
    filled[bucket] = at + width;
  }

  public long rows(int bucket) {
    return ((long) blocks[bucket].size() * blockLength + filled[bucket]) / width;
  }

  public void read(int bucket, Blocks reader) {
    for (int block = 0; block < blocks[bucket].size(); block++) {
      ByteBuffer bytes = transfer();
      file.read(blocks[bucket].getLong(block), bytes);
      bytes.flip().asLongBuffer().get(readBack);
      reader.accept(readBack, blockLength);
    }
    reader.accept(buffers[bucket], filled[bucket]);
  }

  @Override
  public void close() {
    file.close();
  }

  private void ensureCapacity(int bucket) {
    if (buffers[bucket].length < blockLength) {
      buffers[bucket] = Arrays.copyOf(buffers[bucket], 2 * buffers[bucket].length);
      return;
    }
    ByteBuffer bytes = transfer();
    bytes.asLongBuffer().put(buffers[bucket]);
    blocks[bucket].add(file.append(bytes));
    filled[bucket] = 0;
  }

  private ByteBuffer transfer() {
    if (transfer == null) {
      transfer = ByteBuffer.allocateDirect(Long.BYTES * blockLength).order(ByteOrder.nativeOrder());
      readBack = new long[blockLength];
    }
    return transfer.clear();
  }
}
