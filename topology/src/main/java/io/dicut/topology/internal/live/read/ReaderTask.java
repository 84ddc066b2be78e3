package io.dicut.topology.internal.live.read;

import io.dicut.engine.internal.store.Store;
import io.dicut.engine.internal.store.StoreKeys;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.live.task.ChangeBatch;
import io.dicut.topology.internal.live.task.CommitHook;
import io.dicut.topology.internal.live.task.LiveSetup;
import io.dicut.topology.internal.live.task.ReaderOutput;
import io.dicut.topology.internal.live.task.RunningTask;
import io.dicut.topology.internal.live.task.StoredSettings;
import io.dicut.topology.internal.live.task.StreamsStore;
import io.dicut.topology.internal.live.task.TaskKeys;
import io.dicut.topology.internal.live.task.Ticker;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Set;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.StoreBuilder;
import org.jspecify.annotations.Nullable;

/** Reads the records of one partition, and decides when their changes are sent and stored. */
public final class ReaderTask<K, V> implements RunningTask<K, V> {
  private static final long PROGRESS_MILLIS = 100;
  private static final long QUIET_MILLIS = 500;

  private final ReaderParts parts;
  private final RowSource<K, V> source;
  private final CommitHook hook;
  private final Ticker ticker;
  private final boolean isInUsersTopology;
  private final long startedAt;
  private @Nullable Runnable firstWrites;
  private long firstSinceCommit;
  private long lastRecordAt;

  private ReaderTask(
      LiveSetup setup,
      ProcessorContext<byte[], ReaderOutput> context,
      RowSource.Factory<K, V> rows) {
    StreamsStore store = StreamsStore.of(context, setup.name() + Names.READERS);
    Runnable claim = StoredSettings.claim(setup, store);
    ReaderState state = ReaderState.read(setup, store);
    Store groups = setup.rules().grouped() ? openGroups(setup, context, state) : null;
    byte[] lineage = ByteBuffer.allocate(Long.BYTES).putLong(state.lineage).array();
    firstWrites =
        () -> {
          claim.run();
          if (groups != null && state.hasNewLineage) {
            groups.put(StoreKeys.of(TaskKeys.LINEAGE), lineage);
          }
        };
    parts =
        new ReaderParts(setup, context, store, state, new Outbox(setup, context, state, groups));
    isInUsersTopology = setup.metadata() == null;
    startedAt = context.currentSystemTimeMs();
    source = rows.start(parts);
    hook = new CommitHook(context, hookStore(setup), this::save);
    ticker = new Ticker(context, PROGRESS_MILLIS, this::tick);
    ticker.wake();
  }

  public static <K, V> ProcessorSupplier<K, V, byte[], ReaderOutput> supplier(
      LiveSetup setup, RowSource.Factory<K, V> rows) {
    Set<StoreBuilder<?>> stores = new HashSet<>();
    stores.add(StreamsStore.builder(setup.name() + Names.READERS));
    stores.add(CommitHook.builder(hookStore(setup)));
    if (setup.rules().grouped()) {
      stores.add(StreamsStore.builder(setup.name() + Names.GROUPS));
    }
    return RunningTask.supplier(stores, context -> new ReaderTask<>(setup, context, rows));
  }

  @Override
  public void process(Record<K, V> record) {
    begin();
    source.read(record);
    parts.hasNews = true;
    if (isInUsersTopology) {
      pace(record);
    }
    ticker.wake();
    hook.arm();
  }

  @Override
  public void close() {
    hook.close();
    ticker.close();
    source.close();
  }

  /**
   * Sends the first record after each commit at once. A test driver commits after every record, so
   * a test sees all that it has piped in. Old records that follow within a commit are a backlog.
   */
  private void pace(Record<K, V> record) {
    lastRecordAt = parts.context.currentSystemTimeMs();
    firstSinceCommit = hook.isArmed() ? firstSinceCommit : parts.offset();
    if (parts.offset() == firstSinceCommit) {
      sendProgress();
    } else {
      parts.outbox.pace =
          record.timestamp() < startedAt ? ChangeBatch.Pace.BACKLOG : ChangeBatch.Pace.FLOWING;
    }
  }

  private long tick(long now) {
    begin();
    boolean isWaiting = source.tick(now);
    if (parts.outbox.pace == ChangeBatch.Pace.BACKLOG && now - lastRecordAt >= QUIET_MILLIS) {
      parts.outbox.pace = ChangeBatch.Pace.FLOWING;
      parts.hasNews = true;
    }
    if (parts.hasNews && source.knowsItsPlace()) {
      sendProgress();
      parts.isDirty = true;
    }
    if (parts.isDirty && !hook.isArmed()) {
      save();
    }
    return isWaiting || parts.outbox.pace == ChangeBatch.Pace.BACKLOG
        ? now
        : isInUsersTopology ? Ticker.NEVER : now + Ticker.IDLE_MILLIS;
  }

  private void begin() {
    if (firstWrites != null) {
      firstWrites.run();
      firstWrites = null;
    }
  }

  private void sendProgress() {
    parts.hasNews = false;
    parts.outbox.sendProgress();
  }

  private void save() {
    parts.isDirty = false;
    source.beforeSave();
    parts.state.unsent = parts.outbox.unsent();
    parts.state.write(parts.store);
  }

  /** Refuses a store of groups that is not the one which the reader has been filling. */
  private static Store openGroups(LiveSetup setup, ProcessingContext context, ReaderState state) {
    Store groups = StreamsStore.of(context, setup.name() + Names.GROUPS);
    if (!state.hasNewLineage && groups.get(StoreKeys.of(TaskKeys.LINEAGE)) == null) {
      throw setup.refusal("the changelog of each key's group was lost");
    }
    return groups;
  }

  private static String hookStore(LiveSetup setup) {
    return setup.name() + Names.READERS + "-commit";
  }
}
