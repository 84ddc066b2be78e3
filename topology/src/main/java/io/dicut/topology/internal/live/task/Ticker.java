package io.dicut.topology.internal.live.task;

import java.time.Duration;
import java.util.function.LongUnaryOperator;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/**
 * Calls a task back on the wall clock, but only while it has something to do. Streams commits after
 * every punctuation, so a task that kept one scheduled would write to the brokers while idle.
 *
 * <p>The work must not ask for a commit. Where a commit takes longer than the period, the next call
 * would be due at once, and Streams would process only one record between two commits.
 */
public final class Ticker implements AutoCloseable {
  /** Asks for no further call. */
  public static final long NEVER = Long.MAX_VALUE;

  /** How often an idle task of {@code watch} looks at what has been learnt of the cluster. */
  public static final long IDLE_MILLIS = 5000;

  private final ProcessingContext context;
  private final long period;
  private final LongUnaryOperator work;
  private @Nullable Cancellable scheduled;
  private long interval;

  /**
   * Makes a ticker that sleeps until it is woken.
   *
   * @param work takes the present time, and returns when it next has something to do
   */
  public Ticker(ProcessingContext context, long period, LongUnaryOperator work) {
    this.context = context;
    this.period = period;
    this.work = work;
  }

  /** Makes sure of a call within one period. */
  public void wake() {
    schedule(period);
  }

  /** Streams keeps the punctuators of a task that it revives, so they must be cancelled. */
  @Override
  public void close() {
    schedule(NEVER);
  }

  private void tick(long now) {
    long next = work.applyAsLong(now);
    schedule(next == NEVER ? NEVER : Math.max(period, next - now));
  }

  private void schedule(long wanted) {
    if (scheduled != null && wanted == interval) {
      return;
    }
    if (scheduled != null) {
      scheduled.cancel();
    }
    interval = wanted;
    scheduled =
        wanted == NEVER
            ? null
            : context.schedule(
                Duration.ofMillis(wanted), PunctuationType.WALL_CLOCK_TIME, this::tick);
  }
}
