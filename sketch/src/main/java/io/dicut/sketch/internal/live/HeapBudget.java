package io.dicut.sketch.internal.live;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A limit on the heap that several live graphs use together. Each graph counts the real sizes of
 * its arrays, so long names and many vertices are covered too. Threads may share a budget.
 */
public final class HeapBudget {

  private static final double SHARE_OF_HEAP = 0.85;
  private static final long KEPT_FREE = 8L << 20;

  private final long limit;
  private final AtomicLong used = new AtomicLong();

  public HeapBudget(long limit) {
    this.limit = limit;
  }

  /** Returns a budget of most of the heap, less {@code otherBytes} that the caller needs itself. */
  public static HeapBudget ofHeap(long otherBytes) {
    // Use the largest pool: the serial and parallel collectors keep a third for young objects.
    long lasting =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .mapToLong(pool -> pool.getUsage().getMax())
            .filter(most -> most > 0)
            .max()
            .orElse(Runtime.getRuntime().maxMemory());
    return new HeapBudget(Math.max(0, (long) (SHARE_OF_HEAP * lasting) - KEPT_FREE - otherBytes));
  }

  public long limit() {
    return limit;
  }

  public long used() {
    return used.get();
  }

  public Account open() {
    return new Account();
  }

  /** One owner's part of a budget. */
  public final class Account implements AutoCloseable {
    private long bytes;

    private Account() {}

    public long bytes() {
      return bytes;
    }

    long limit() {
      return limit;
    }

    public boolean hasRoomFor(long more) {
      return used.get() + more <= limit;
    }

    public void add(long change) {
      bytes += change;
      used.addAndGet(change);
    }

    /** Gives all of its bytes back. */
    @Override
    public void close() {
      add(-bytes);
    }
  }
}
