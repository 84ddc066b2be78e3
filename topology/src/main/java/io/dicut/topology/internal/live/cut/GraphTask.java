package io.dicut.topology.internal.live.cut;

import io.dicut.engine.internal.graphs.Engine;
import io.dicut.engine.internal.graphs.Overflow;
import io.dicut.engine.internal.store.Store;
import io.dicut.engine.internal.store.StoreDamagedException;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.internal.live.LiveGraph;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.live.task.ChangeBatch;
import io.dicut.topology.internal.live.task.CommitHook;
import io.dicut.topology.internal.live.task.Holes;
import io.dicut.topology.internal.live.task.LiveSetup;
import io.dicut.topology.internal.live.task.Passenger;
import io.dicut.topology.internal.live.task.RunningTask;
import io.dicut.topology.internal.live.task.StoredSettings;
import io.dicut.topology.internal.live.task.StreamsStore;
import io.dicut.topology.internal.live.task.Ticker;
import io.dicut.topology.internal.result.LiveResults;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Drives the engine of one partition of the repartition topic, in steps short enough that no
 * transaction stays open for long. Its lock lets another thread look a vertex up between two.
 */
public final class GraphTask implements RunningTask<byte[], ChangeBatch> {
  private static final long TICK_MILLIS = 50;
  private static final int PAGES_IN_A_TICK = 2000;
  private static final int SIDES_IN_A_TICK = 20_000;
  private static final int RESULTS_IN_A_TICK = 500;

  // Streams waits for a poll between two ticks, so a task that has the thread to itself does more.
  private static final int LONE_TASK_FACTOR = 3;
  private static final long STEPS_IN_A_TICK = 1_000_000;
  private static final long STEPS_OF_A_FIRST_CUT = 10_000_000;

  // With more entries than this in a tick, the thread has no time to spare for finer bounds.
  private static final int BUSY_ENTRIES = 1000;
  private static final int LOOK_UP_SECONDS = 2;

  private final LiveSetup setup;
  private final ProcessorContext<String, @Nullable Object> context;
  private final ActiveTasks active;
  private final boolean answersAtOnce;
  private final int shard;
  private final int workFactor;
  private final long everyMillis;
  private final boolean followsRows;
  private final Store store;
  private final Published published;
  private final InputProgress inputs;
  private final CatchingUp catchingUp;
  private final CutTopicSync cutTopic;
  private final Engine engine;
  private final ResultWriter writer;
  private final CommitHook hook;
  private final Ticker ticker;
  private final Lock lock = new ReentrantLock();
  private @Nullable Runnable claim;
  private long nextResultsAt;
  private int entries;
  private volatile long activeAt;
  private volatile boolean ready;

  private GraphTask(
      LiveSetup setup,
      ProcessorContext<String, @Nullable Object> context,
      Holes holes,
      ActiveTasks active,
      boolean answersAtOnce) {
    this.setup = setup;
    this.context = context;
    this.active = active;
    this.answersAtOnce = answersAtOnce;
    shard = context.taskId().partition();
    workFactor = setup.shards() == 1 ? LONE_TASK_FACTOR : 1;
    everyMillis = setup.settings().get(Catalog.EVERY).toMillis();
    followsRows = setup.followsRows();
    activeAt = context.currentSystemTimeMs();
    StreamsStore own = StreamsStore.of(context, setup.name() + Names.GRAPHS);
    claim = StoredSettings.claim(setup, own);
    store = own;
    published = new Published(store);
    inputs = new InputProgress(setup, context, store, holes);
    catchingUp = new CatchingUp(setup, inputs, holes, shard, published.nextBatch);
    cutTopic = new CutTopicSync(setup, store, published, shard);
    engine = new Engine(setup.rules(), setup.capacity(), store, clock(activeAt), true);
    writer = new ResultWriter(setup, context, engine, inputs, published);
    hook = new CommitHook(context, hookStore(setup), () -> locked(this::save));
    ticker = new Ticker(context, Math.min(TICK_MILLIS, everyMillis), this::tick);
    ticker.wake();
    active.add(shard, this);
  }

  /**
   * Returns the processors, which forward results, sides and joined passengers.
   *
   * @param answersAtOnce whether a batch that took no time to arrive, as under a test driver, gets
   *     its results without waiting for the wall clock
   */
  public static ProcessorSupplier<byte[], ChangeBatch, String, @Nullable Object> supplier(
      LiveSetup setup, Holes holes, ActiveTasks active, boolean answersAtOnce) {
    return RunningTask.supplier(
        Set.of(
            StreamsStore.builder(setup.name() + Names.GRAPHS),
            CommitHook.builder(hookStore(setup))),
        context -> new GraphTask(setup, context, holes, active, answersAtOnce));
  }

  /** Tells whether the graphs are loaded, have caught up, and have had their first results. */
  public boolean isReady() {
    return ready;
  }

  /** Returns when Streams last called it. That happens every few seconds, even on an idle topic. */
  public long activeAt() {
    return activeAt;
  }

  public OptionalLong lag() {
    return inputs.lag();
  }

  /** Returns the offset up to which a partition of the edge topic has reached this task. */
  public long nextOffset(int partition) {
    return inputs.nextOffset(partition);
  }

  /**
   * Asks a graph a question that takes little time. There is no answer for an unknown graph.
   *
   * @throws DicutException with the reason, if the graph cannot be asked just now
   */
  public <T> Optional<T> ask(String graph, Function<LiveGraph, Optional<T>> question)
      throws InterruptedException {
    // The stream thread may hold the lock for long while it waits for the brokers.
    if (!ready || !lock.tryLock(LOOK_UP_SECONDS, TimeUnit.SECONDS)) {
      throw new DicutException("the graph is catching up with the topic");
    }
    try {
      Optional<Overflow> overflow = engine.overflowOf(graph);
      if (overflow.isPresent()) {
        throw new DicutException(LiveResults.explainStored(overflow.get()));
      }
      return engine.cutOf(graph).flatMap(question);
    } finally {
      lock.unlock();
    }
  }

  @Override
  public void process(Record<byte[], ChangeBatch> record) {
    locked(() -> apply(record));
    ticker.wake();
    hook.arm();
  }

  @Override
  public void close() {
    ready = false;
    active.remove(shard, this);
    hook.close();
    ticker.close();
    locked(engine::close);
  }

  private void apply(Record<byte[], ChangeBatch> record) {
    long now = context.currentSystemTimeMs();
    ChangeBatch batch = record.value();
    activeAt = now;
    claimStore();
    catchingUp.noteBatch();
    boolean isNew = inputs.admit(batch);
    published.nextBatch = context.recordMetadata().map(place -> place.offset() + 1).orElse(-1L);
    if (!isNew) {
      return;
    }
    ByteBuffer rows = ByteBuffer.wrap(batch.entries());
    if (followsRows && ready) {
      entries += engine.play(rows, 0, rows.limit(), clock(now));
    } else {
      engine.advanceClock(clock(now));
      entries += engine.apply(rows, 0, rows.limit());
    }
    if (answersAtOnce
        && record.timestamp() == now
        && engine.catchUp(PAGES_IN_A_TICK)
        && catchingUp.isDone(now)) {
      engine.repair(STEPS_OF_A_FIRST_CUT, true);
      engine.repair(STEPS_OF_A_FIRST_CUT, true);
      // A record with a passenger is followed by its reader's counts.
      if (batch.progress() != null) {
        publish(now);
      }
    }
    if (batch.passenger() != null) {
      Passenger passenger = Passenger.decode(batch.passenger());
      Passenger.Joined joined =
          new Passenger.Joined(
              passenger,
              engine.sideOf(passenger.graph(), passenger.source()),
              engine.sideOf(passenger.graph(), passenger.target()),
              record.headers());
      context.forward(new Record<>("", joined, passenger.timestamp(), record.headers()));
    }
  }

  private long tick(long now) {
    long[] next = {now};
    activeAt = now;
    locked(
        () -> {
          claimStore();
          next[0] = work(now);
          if (!hook.isArmed()) {
            save();
          }
        });
    return setup.metadata() == null ? next[0] : Math.min(next[0], now + Ticker.IDLE_MILLIS);
  }

  /** Does a bounded amount of work, and returns when there is more. */
  private long work(long now) {
    boolean spare = entries < BUSY_ENTRIES;
    entries = 0;
    engine.advanceClock(clock(now));
    if (!engine.catchUp(workFactor * PAGES_IN_A_TICK)) {
      return now;
    } else if (!catchingUp.isDone(now)) {
      ready = false;
      engine.expectFirstCuts();
      return now;
    }
    boolean busy = engine.reclaim(PAGES_IN_A_TICK / 20);
    busy |= engine.repair(ready ? STEPS_IN_A_TICK : STEPS_OF_A_FIRST_CUT, spare);
    busy |= engine.score();
    // After the clock was set back, the next results must not wait for the old time.
    boolean isDue = engine.hasAlerts() || now >= nextResultsAt || nextResultsAt > now + everyMillis;
    if (isDue
        && (ready || engine.isInRound() || engine.hasEveryCut())
        && catchingUp.mayWrite()
        && publish(now)) {
      ready = true;
    }
    if (busy || !ready || engine.hasAlerts()) {
      return now;
    }
    boolean hasNews = engine.hasNews() || writer.hasNewsForAll(now);
    return Math.max(
        nextResultsAt, hasNews ? now : followsRows ? Ticker.NEVER : engine.nextExpiry());
  }

  /** Writes sides and results, and tells whether every graph that had news has its result. */
  private boolean publish(long now) {
    int sides = workFactor * SIDES_IN_A_TICK;
    long number = published.number;
    boolean isDone =
        writer.write(
            now,
            () ->
                (cutTopic.isDone() || cutTopic.work(sides, engine, writer))
                    && engine.publish(sides, RESULTS_IN_A_TICK, writer));
    if (isDone && published.number > number) {
      nextResultsAt = now - Math.floorMod(now, everyMillis) + everyMillis;
    }
    return isDone;
  }

  private void claimStore() {
    if (claim != null) {
      claim.run();
      claim = null;
    }
  }

  private long clock(long wall) {
    return followsRows ? inputs.clock() : wall;
  }

  private void save() {
    engine.save();
    inputs.save();
    published.save();
  }

  private void locked(Runnable work) {
    lock.lock();
    try {
      work.run();
    } catch (StoreDamagedException e) {
      throw setup.refusal(e.getMessage() + ", so a part of the changelog was lost");
    } finally {
      lock.unlock();
    }
  }

  private static String hookStore(LiveSetup setup) {
    return setup.name() + Names.GRAPHS + "-commit";
  }
}
