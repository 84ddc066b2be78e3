package io.dicut.topology.internal.live;

import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.fields.Field;
import io.dicut.topology.internal.reading.RecordReader;
import java.util.Arrays;
import java.util.Objects;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/** Turns what a record does into entries, each of which names the graph that it is for. */
final class EntryWriter {
  private static final byte[] NO_GROUP = {};

  private final LiveContext shared;
  private final ProcessingContext context;
  private final @Nullable IdGroups idGroups;
  private final Outbox outbox;

  EntryWriter(
      LiveContext shared, ProcessingContext context, @Nullable IdGroups idGroups, Outbox outbox) {
    this.shared = shared;
    this.context = context;
    this.idGroups = idGroups;
    this.outbox = outbox;
  }

  /**
   * Writes the entries of the record that a reader has just read.
   *
   * @param removes whether it removes its id, as a bad record does too
   */
  void write(RecordReader reader, boolean removes, long timestamp) {
    Change change = reader.change();
    // Deletes apply whenever they come, unless their timestamps are what the window judges.
    long removalTime = shared.rowRules.byTimeField() ? RowEntry.AT_ONCE : timestamp;
    long time = shared.rowRules.byTimeField() ? change.time() : timestamp;
    Field named = change.group();
    byte[] group = named == null ? NO_GROUP : named.copy();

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

    if (reader.puts()) {
      byte kind = change.identity() == Identity.PAIR ? RowEntry.PUT_PAIR : RowEntry.PUT;
      outbox.add(kind, reader.id(), time, group, change);
    }
  }

  /** Removes an id from its graph, or from all if a record of a grouped topic names none. */
  private void remove(long id, long time, byte[] group) {
    boolean unknown = shared.isGrouped() && group.length == 0;
    outbox.add(unknown ? RowEntry.REMOVE_ELSEWHERE : RowEntry.REMOVE, id, time, group, null);
  }

  /**
   * Takes an id out of the graph that it was in, unless it stays there, and remembers its new one.
   */
  private void leaveLastGroup(long id, byte @Nullable [] group, long time, long removalTime) {
    IdGroups groups = Objects.requireNonNull(idGroups);
    long now = context.currentSystemTimeMs();
    long window = shared.rowRules.window();
    boolean futureWaits = window > 0 && !shared.rowRules.byTimeField();
    IdGroups.Last last = groups.get(id);
    if (last != null && futureWaits && last.time() > now) {
      // Until the last record's time comes, the id is still in the graph of some earlier one.
      outbox.add(
          RowEntry.REMOVE_ELSEWHERE,
          id,
          removalTime,
          Objects.requireNonNullElse(group, NO_GROUP),
          null);

    } else if (last != null && !Arrays.equals(last.group(), group)) {
      remove(id, removalTime, last.group());
    }
    // Without a window the time is never read, so an update within a group needs no write.
    if (last == null ? group != null : window > 0 || !Arrays.equals(last.group(), group)) {
      groups.put(
          id,
          group == null && last != null && futureWaits && time > now ? last.group() : group,
          time);
    }
    if (window > 0) {
      groups.expire(now - window);
    }
  }
}
