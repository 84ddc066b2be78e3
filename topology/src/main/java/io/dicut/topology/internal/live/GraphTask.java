package io.dicut.topology.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.RunResult;
import io.dicut.avro.VertexSide;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.internal.live.VertexReport;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Window;
import io.dicut.topology.internal.result.KeyWarnings;
import io.dicut.topology.internal.result.Results;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The second half of the topology: keeps the graphs of one partition, and writes their results and
 * sides. Its lock lets another thread look a vertex up between two records.
 */
public final class GraphTask {
  private static final long TICK_MILLIS = 50;
  // Each of these takes a fraction of a second, so that no transaction stays open for long.
  private static final int PAGES_IN_A_TICK = 2000;
  private static final int ALARMS_IN_A_TICK = 100_000;
  private static final int SIDES_IN_A_TICK = 20_000;
  private static final int RESULTS_IN_A_TICK = 500;
  // Streams waits for a poll between two ticks, so a task that has the thread to itself does more.
  private static final int LONE_TASK_FACTOR = 3;
  private static final long STEPS_IN_A_TICK = 1_000_000;
  private static final long STEPS_OF_A_FIRST_SOLVE = 10_000_000;
  private static final long LEAST_STEPS = 20_000;
  // With more entries than this in a tick, the thread has no time to spare for finer bounds.
  private static final int BUSY_ENTRIES = 1000;
  private static final int COUNTERPARTIES = 10;
  private static final int LOOK_UP_SECONDS = 2;
  private static final int ARCS_LOOKED_AT = 200_000;

  private final LiveContext shared;
  private final ProcessorContext<String, @Nullable SpecificRecord> context;
  private final KeyValueStore<Bytes, byte[]> store;
  private final int partition;
  private final int workFactor;
  private final Coverage coverage;
  private final TaskGraphs graphs;
  private final Ticker ticker;
  private final RowEntry entry = new RowEntry();
  private final Lock lock = new ReentrantLock();
  private @Nullable CompletableFuture<List<String>> staleSides;
  private long resultNumber;
  private long clock;
  private long nextResultsAt;
  private long reportedCoverage = -1;
  private List<Warning> reportedWarnings = List.of();
  private int entries;
  private int turn;
  private volatile boolean ready;

  GraphTask(
      LiveContext shared,
      ProcessorContext<String, @Nullable SpecificRecord> context,
      KeyValueStore<Bytes, byte[]> store) {
    this.shared = shared;
    this.context = context;
    this.store = store;
    partition = context.taskId().partition();
    workFactor = shared.graphTasks == 1 ? LONE_TASK_FACTOR : 1;
    shared.claim(store);
    byte[] number = store.get(StoreKeys.RESULT_NUMBER);
    resultNumber = number == null ? 0 : ByteBuffer.wrap(number).getLong();
    if (number == null && shared.probe != null && shared.settings.isGiven(Catalog.CUT_TOPIC)) {
      staleSides =
          shared.probe.publishedSides(
              key ->
                  shared.partitionOf(key.substring(0, Math.max(0, key.indexOf('\t'))))
                      == partition);
    }
    coverage = new Coverage(store, shared.probe);
    graphs = new TaskGraphs(shared, store);
    clock = context.currentSystemTimeMs();
    graphs.load(1, clock);
    ticker = new Ticker(context, Math.min(TICK_MILLIS, shared.everyMillis()), this::tick);
    ticker.wake();
  }

  /**
   * Tells whether the graphs are loaded, have caught up with the topic, and have their first cut.
   */
  public boolean isReady() {
    return ready;
  }

  public OptionalLong lag() {
    return coverage.lag();
  }

  /**
   * Describes a vertex. Of a hub only so many arcs are read that the stream does not stall.
   *
   * @throws DicutException with the reason, if the graph cannot be asked just now
   */
  public Optional<VertexReport> lookUp(String graph, String name) throws InterruptedException {
    // The stream thread may hold the lock for long while it waits for the brokers.
    if (!ready || !lock.tryLock(LOOK_UP_SECONDS, TimeUnit.SECONDS)) {
      throw new DicutException("the graph is catching up with the topic");
    }
    try {
      String failure = graphs.failureOf(graph);
      if (failure != null) {
        throw new DicutException(failure);
      }
      return Optional.ofNullable(graphs.find(graph))
          .flatMap(watched -> watched.graph.lookUp(name, COUNTERPARTIES, ARCS_LOOKED_AT));
    } finally {
      lock.unlock();
    }
  }

  void process(Shipment shipment) {
    lock.lock();
    try {
      apply(shipment);
    } finally {
      lock.unlock();
    }
  }

  private void apply(Shipment shipment) {
    clock = Math.max(clock, context.currentSystemTimeMs());
    if (coverage.accept(shipment)) {
      ByteBuffer bytes = ByteBuffer.wrap(shipment.bytes());
      for (int at = Shipment.HEAD; at < bytes.limit(); at += entry.length()) {
        graphs.expect(entry.at(bytes, at));
      }
      for (int at = Shipment.HEAD; at < bytes.limit(); at += entry.length()) {
        graphs.add(entry.at(bytes, at), clock);
        entries++;
      }
      graphs.flush();
    }
    ticker.wake();
  }

  void close() {
    ready = false;
    lock.lock();
    try {
      graphs.close();
    } finally {
      lock.unlock();
    }
  }

  private long tick(long now) {
    lock.lock();
    try {
      long next = work(now);
      graphs.flush();
      return next;
    } finally {
      lock.unlock();
    }
  }

  /** Does a bounded amount of work, and returns when there is more. */
  private long work(long now) {
    clock = Math.max(clock, now);
    boolean spare = entries < BUSY_ENTRIES;
    entries = 0;
    graphs.load(workFactor * PAGES_IN_A_TICK, clock);
    if (!graphs.isLoaded()
        || !graphs.advance(clock, ALARMS_IN_A_TICK)
        || !coverage.hasCaughtUp()
        || !removeStaleSides()) {
      return now;
    }
    boolean busy = graphs.reclaim(PAGES_IN_A_TICK / 20);
    busy |= repair(spare);
    if (now >= nextResultsAt && !coverage.isInDoubt() && publish()) {
      ready = true;
      nextResultsAt = now - Math.floorMod(now, shared.everyMillis()) + shared.everyMillis();
    }
    if (busy || !ready) {
      return now;
    }
    long alarm =
        graphs.all().stream()
            .mapToLong(watched -> watched.rows.nextAlarm())
            .min()
            .orElse(Ticker.NEVER);
    boolean news =
        hasNewsForAll()
            || graphs.hasUnreportedFailures()
            || graphs.all().stream().anyMatch(WatchedGraph::hasNews);
    return Math.max(nextResultsAt, news ? now : alarm);
  }

  /** Shares a tick's steps among the graphs that need some, and tells whether any still does. */
  private boolean repair(boolean spare) {
    List<WatchedGraph> busy =
        graphs.all().stream()
            .filter(watched -> watched.isBusy() || !watched.isSolvedOnce())
            .toList();
    long left = ready ? STEPS_IN_A_TICK : STEPS_OF_A_FIRST_SOLVE;
    for (int at = 0; at < busy.size() && left > 0; at++) {
      turn = (turn + 1) % busy.size();
      left -= busy.get(turn).work(Math.max(LEAST_STEPS, left / (busy.size() - at)), spare);
    }
    return !busy.isEmpty();
  }

  /** Before an application's first result, deletes what another cut has left on the cut topic. */
  private boolean removeStaleSides() {
    if (staleSides != null && staleSides.isDone()) {
      List<String> keys = staleSides.join();
      for (int left = SIDES_IN_A_TICK; left > 0 && !keys.isEmpty(); left--) {
        forward(keys.remove(keys.size() - 1), null);
      }
      if (keys.isEmpty()) {
        staleSides = null;
        saveResultNumber();
      }
    }
    return staleSides == null;
  }

  /**
   * Writes the sides and then the result of each graph that has news, and tells whether that was
   * all.
   */
  private boolean publish() {
    if (hasNewsForAll()) {
      graphs.all().forEach(watched -> watched.touched = true);
      reportedCoverage = coverage.sum();
      reportedWarnings = sampleWarnings();
    }
    // Sides that are written ahead of their result carry a number no higher than it will have.
    String runId = (resultNumber + 1) + "-live-" + partition;
    int sides = workFactor * SIDES_IN_A_TICK;
    int results = 0;
    boolean done = true;
    for (WatchedGraph watched : List.copyOf(graphs.all())) {
      if (!watched.hasNews()) {
        continue;
      }
      if (watched.isSolvedOnce() && results < RESULTS_IN_A_TICK) {
        sides -= watched.publishSides(sides, runId, this::forward);
        if (watched.graph.isDrained()) {
          report(watched, runId);
          results++;
          continue;
        }
      }
      done = false;
    }
    for (String failed = graphs.takeFailure();
        failed != null;
        failed = graphs.takeFailure(), results++) {
      RunResult result = newResult(failed, runId);
      Results.fail(result, String.valueOf(graphs.failureOf(failed)), true);
      forward(result);
    }
    if (results > 0) {
      resultNumber++;
      saveResultNumber();
    }
    return done;
  }

  private void report(WatchedGraph watched, String runId) {
    RunResult result = newResult(watched.name, runId);
    watched.report(result);
    List<Warning> warnings = coverage.describe(result, shared.settings.get(Catalog.IDENTITY));
    if (watched.rows.conflicts() > 0) {
      warnings.add(KeyWarnings.differInPartitions(watched.rows.conflicts(), shared.identity));
    }
    if (graphs.isPastMaxGraphs()) {
      warnings.add(
          WarningCode.GRAPHS_LEFT_OUT.warning(
              "other graphs are left out, since they are past --max-graphs"));
    }
    Results.warn(result, warnings, shared.settings);
    forward(result);
    if (shared.isGrouped() && watched.rows.size() == 0) {
      graphs.forget(watched);
    }
  }

  /** Tells whether every graph needs a result: for new warnings, or a lone graph's new offsets. */
  private boolean hasNewsForAll() {
    return (!shared.isGrouped() && coverage.sum() != reportedCoverage)
        || !sampleWarnings().equals(reportedWarnings);
  }

  private List<Warning> sampleWarnings() {
    return shared.probe == null ? List.of() : shared.probe.warnings();
  }

  private RunResult newResult(String graph, String runId) {
    Instant now = Instant.ofEpochMilli(clock);
    RunResult result = Results.of(runId, shared.given, now, List.of(), now);
    result.setTopic(shared.settings.find(Catalog.TOPIC).orElse(null));
    result.setGraph(shared.isGrouped() ? graph : null);
    TimeRange window = Window.at(now, shared.settings);
    result.setSince(window.start().orElse(null));
    result.setUntil(window.end().orElse(null));
    return result;
  }

  private void forward(RunResult result) {
    String key =
        Objects.requireNonNullElse(result.getTopic(), "")
            + (shared.isGrouped() ? '\t' + result.getGraph() : "");
    Record<String, @Nullable SpecificRecord> record = new Record<>(key, result, clock);
    record.headers().add(Names.RESULT_HEADER, result.getStatus().getBytes(UTF_8));
    context.forward(record);
  }

  private void forward(String key, @Nullable VertexSide side) {
    context.forward(new Record<>(key, side, clock));
  }

  private void saveResultNumber() {
    store.put(
        StoreKeys.RESULT_NUMBER, ByteBuffer.allocate(Long.BYTES).putLong(resultNumber).array());
  }
}
