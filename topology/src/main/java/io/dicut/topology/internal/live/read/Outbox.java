package io.dicut.topology.internal.live.read;

import io.dicut.engine.internal.intake.Intake;
import io.dicut.engine.internal.intake.RowChange;
import io.dicut.engine.internal.store.RowEntry;
import io.dicut.engine.internal.store.Store;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.live.task.ChangeBatch;
import io.dicut.topology.internal.live.task.LiveSetup;
import io.dicut.topology.internal.live.task.Passenger;
import io.dicut.topology.internal.live.task.ReaderOutput;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Collects a reader's entries, and sends them to the tasks of their graphs in batches. A record of
 * the repartition topic costs far more than an entry.
 */
final class Outbox {
  private static final int BYTES_FOR_EACH_TASK = 8192;

  private final LiveSetup setup;
  private final ProcessorContext<byte[], ReaderOutput> context;
  private final ReaderState state;
  private final int input;
  private final int batchBytes;
  private final ByteBuffer unsent;
  private final Intake intake;
  private final boolean followsRows;
  private final RowEntry entry = new RowEntry();

  ChangeBatch.Pace pace = ChangeBatch.Pace.FLOWING;

  Outbox(
      LiveSetup setup,
      ProcessorContext<byte[], ReaderOutput> context,
      ReaderState state,
      @Nullable Store groups) {
    this.setup = setup;
    this.context = context;
    this.state = state;
    input = EdgeTopics.input(setup.place(), context.taskId().partition());
    followsRows = setup.followsRows();
    batchBytes = BYTES_FOR_EACH_TASK * Math.min(4, setup.shards());
    int ofARecord =
        2 * Intake.MOST_BYTES_OF_A_ROW
            + (setup.settings().isGiven(Catalog.EACH) ? RecordRows.MOST_BYTES_OF_A_RECORD : 0);
    unsent =
        ByteBuffer.allocate(Math.max(batchBytes, state.unsent.length) + ofARecord)
            .put(state.unsent);
    intake = new Intake(input, setup.rules().window(), groups, unsent);
  }

  /** Adds the one row of a record, once the state's offset has passed that record. */
  void add(RowChange row) {
    addPart(row);
    endRecord();
  }

  /** Adds one of a record's rows. Nothing may be sent before {@link #endRecord}. */
  void addPart(RowChange row) {
    long wall = context.currentSystemTimeMs();
    if (followsRows
        && (row.edge() != null || (row.removes() && !setup.rules().window().byRowTimes()))) {
      state.clock.see(row.time(), wall);
    }
    intake.add(row, followsRows ? state.clock.time() : wall);
  }

  void endRecord() {
    if (unsent.position() >= batchBytes) {
      send(null, null, null);
    }
  }

  /** Sends all entries, and tells every task how far they reach. */
  void sendProgress() {
    send(state.progress().encode(), null, null);
  }

  /** Sends all entries, and a record with those of its graph. */
  void sendWith(Passenger passenger, Headers headers) {
    send(null, passenger, headers);
  }

  void sendDeadLetter(Record<byte[], byte[]> letter) {
    context.forward(
        letter
            .withValue(new ReaderOutput.DeadLetter(letter.value()))
            .withTimestamp(context.currentSystemTimeMs()));
  }

  byte[] unsent() {
    return Arrays.copyOf(unsent.array(), unsent.position());
  }

  /** Each task gets its entries in one batch, so that no result covers half of a record. */
  private void send(
      byte @Nullable [] progress, @Nullable Passenger passenger, @Nullable Headers headers) {
    byte[][] entries = setup.shards() == 1 ? new byte[][] {unsent()} : entriesByTask();
    int destination = passenger == null ? -1 : setup.shardOf(passenger.graph());
    unsent.clear();
    for (int task = 0; task < entries.length; task++) {
      byte[] carried = passenger != null && task == destination ? passenger.encode() : null;
      if (entries[task].length > 0 || progress != null || carried != null) {
        ChangeBatch batch =
            new ChangeBatch(
                input,
                state.lineage,
                ++state.sent[task],
                state.next,
                state.clock.time(),
                pace,
                entries[task],
                progress,
                carried);
        context.forward(
            new Record<>(
                ChangeBatch.keyOf(task),
                batch,
                context.currentSystemTimeMs(),
                carried == null ? null : headers));
      }
    }
  }

  private byte[][] entriesByTask() {
    ByteArrayOutputStream[] parts = new ByteArrayOutputStream[setup.shards()];
    Arrays.setAll(parts, task -> new ByteArrayOutputStream(unsent.position() / parts.length));
    for (int at = 0; at < unsent.position(); at += entry.length()) {
      boolean forAll = entry.at(unsent, at).kind() == RowEntry.REMOVE_ELSEWHERE;
      int first = forAll ? 0 : entry.shard(parts.length);
      for (int task = first; task < (forAll ? parts.length : first + 1); task++) {
        parts[task].write(unsent.array(), at, entry.length());
      }
    }
    return Stream.of(parts).map(ByteArrayOutputStream::toByteArray).toArray(byte[][]::new);
  }
}
