package io.dicut.topology.internal.live;

import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.Limits;
import io.dicut.topology.internal.reading.RecordReader;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Sends a record's changes to the tasks of their graphs. All that the record does within one task
 * arrives there in one shipment, so that no result covers half of a record.
 */
final class Shipper {
  private static final byte[] NO_GROUP = {};

  private final LiveContext shared;
  private final ProcessorContext<byte[], Shipment> context;
  private final IdGroups groups;
  private final int partition;
  private final ByteBuffer out = ByteBuffer.allocate(8 * Limits.NAME_BYTES);
  // Where the removals of the current record must go: to one other graph, or to all.
  private byte @Nullable [] otherGraph;
  private boolean allGraphs;

  Shipper(
      LiveContext shared,
      ProcessorContext<byte[], Shipment> context,
      KeyValueStore<Bytes, byte[]> store) {
    this.shared = shared;
    this.context = context;
    groups = new IdGroups(store);
    partition = context.taskId().partition();
  }

  /**
   * Ships the record that a reader has just read.
   *
   * @param removes whether it removes its id, as a bad record does too
   */
  void ship(RecordReader reader, boolean removes, long timestamp, long nextOffset) {
    Change change = reader.change();
    // Deletes apply whenever they come, unless their timestamps are what the window judges.
    long removalTime = shared.rowRules.byTimeField() ? RowEntry.AT_ONCE : timestamp;
    long time = shared.rowRules.byTimeField() ? change.time() : timestamp;
    Field named = change.group();
    byte[] group = named == null ? NO_GROUP : named.copy();
    otherGraph = null;
    allGraphs = false;
    Shipment.start(out, Shipment.CHANGES, partition, nextOffset);
    boolean byStoredGroup =
        shared.isGrouped() && shared.identity != Identity.PAIR && change.identity().namesOneRow();
    if (reader.removesOther()) {
      remove(reader.otherId(), removalTime, byStoredGroup ? NO_GROUP : group);
    }
    if (byStoredGroup && (reader.puts() || removes)) {
      leaveLastGroup(reader.id(), reader.puts() ? group : null, time, removalTime);
    } else if (removes) {
      remove(reader.id(), removalTime, group);
    }
    int removals = out.position();
    if (reader.puts()) {
      byte kind = change.identity() == Identity.PAIR ? RowEntry.PUT_PAIR : RowEntry.PUT;
      RowEntry.write(out, kind, partition, reader.id(), time, group, change);
      forward(group, out.position());
    }
    // A task that has had the put has applied these already, and they change nothing a second time.
    if (allGraphs || (otherGraph != null && !(reader.puts() && Arrays.equals(otherGraph, group)))) {
      out.put(Shipment.TYPE, allGraphs ? Shipment.CHANGES_FOR_ALL : Shipment.CHANGES);
      forward(Objects.requireNonNullElse(otherGraph, NO_GROUP), removals);
    }
  }

  /** Removes an id from its graph, or from all if a record of a grouped topic names none. */
  private void remove(long id, long time, byte[] group) {
    boolean unknown = shared.isGrouped() && group.length == 0;
    RowEntry.write(
        out,
        unknown ? RowEntry.REMOVE_ELSEWHERE : RowEntry.REMOVE,
        partition,
        id,
        time,
        group,
        null);
    allGraphs |= unknown;
    otherGraph = group;
  }

  /**
   * Takes an id out of the graph that it was in, unless it stays there, and remembers its new one.
   */
  private void leaveLastGroup(long id, byte @Nullable [] group, long time, long removalTime) {
    long now = context.currentSystemTimeMs();
    long window = shared.rowRules.window();
    boolean futureWaits = window > 0 && !shared.rowRules.byTimeField();
    IdGroups.Last last = groups.get(id);
    if (last != null && futureWaits && last.time() > now) {
      // Until the last record's time comes, the id is still in the graph of some earlier one.
      RowEntry.write(
          out,
          RowEntry.REMOVE_ELSEWHERE,
          partition,
          id,
          removalTime,
          Objects.requireNonNullElse(group, NO_GROUP),
          null);
      allGraphs = true;
    } else if (last != null && !Arrays.equals(last.group(), group)) {
      remove(id, removalTime, last.group());
    }
    if (group != null || last != null) {
      groups.put(
          id,
          group == null && last != null && futureWaits && time > now ? last.group() : group,
          time);
    }
    if (window > 0) {
      groups.sweep(now - window);
    }
  }

  private void forward(byte[] graph, int length) {
    context.forward(
        new Record<>(
            graph,
            new Shipment(Arrays.copyOf(out.array(), length)),
            context.currentSystemTimeMs()));
  }
}
