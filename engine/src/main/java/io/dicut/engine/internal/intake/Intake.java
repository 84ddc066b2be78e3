package io.dicut.engine.internal.intake;

import io.dicut.engine.internal.store.RowEntry;
import io.dicut.engine.internal.store.Store;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Turns the rows of one input into entries, each of which names the graph that it is for. A driver
 * takes the entries to the engine that holds that graph, and keeps their order.
 */
public final class Intake {
  /** The most bytes that the entries of one row take. */
  public static final int MOST_BYTES_OF_A_ROW = 2 * RowEntry.LONGEST;

  private final int input;
  private final WindowRule window;
  private final @Nullable IdGroups idGroups;
  private final ByteBuffer out;

  /**
   * Makes the intake of one input.
   *
   * @param groups where each key's group is kept; null if there is only one graph
   * @param out gets the entries, and must have room for those of a row
   */
  public Intake(int input, WindowRule window, @Nullable Store groups, ByteBuffer out) {
    this.input = input;
    this.window = window;
    this.out = out;
    idGroups = groups == null ? null : new IdGroups(groups);
  }

  /**
   * Writes the entries of a row.
   *
   * @param now the engine's clock, or any earlier time
   */
  public void add(RowChange row, long now) {
    long removalTime = window.byRowTimes() ? RowEntry.AT_ONCE : row.time;
    IdGroups groups = row.idKind == RowChange.IdKind.KEY ? idGroups : null;
    if (row.removesOther) {
      remove(row.otherId, removalTime, groups == null ? row.group : RowChange.NO_GROUP);
    }
    if (groups != null && (row.edge != null || row.removes)) {
      leaveLastGroup(groups, row, removalTime, now);
    } else if (row.removes) {
      remove(row.id, removalTime, row.group);
    }
    if (row.edge != null) {
      byte kind = row.idKind == RowChange.IdKind.PAIR ? RowEntry.PUT_PAIR : RowEntry.PUT;
      RowEntry.write(out, kind, input, row.id, row.time, row.group, row.edge);
    }
  }

  /** Removes an id from its graph, or from all if a row names none of several. */
  private void remove(long id, long time, byte[] group) {
    boolean unknown = idGroups != null && group.length == 0;
    RowEntry.write(
        out, unknown ? RowEntry.REMOVE_ELSEWHERE : RowEntry.REMOVE, input, id, time, group, null);
  }

  /** Takes an id out of the graph that it was in, unless it stays there, and notes its new one. */
  private void leaveLastGroup(IdGroups groups, RowChange row, long removalTime, long now) {
    byte[] group = row.edge == null ? null : row.group;
    boolean futureWaits = window.moves() && !window.byRowTimes();
    IdGroups.Last last = groups.get(row.id);
    if (last != null && futureWaits && last.time() > now) {
      // Until the last row's time comes, the id is still in the graph of some earlier one.
      byte[] spared = group == null ? RowChange.NO_GROUP : group;
      RowEntry.write(out, RowEntry.REMOVE_ELSEWHERE, input, row.id, removalTime, spared, null);
    } else if (last != null && !Arrays.equals(last.group(), group)) {
      remove(row.id, removalTime, last.group());
    }
    // Without a window the time is never read, so an update within a group needs no write.
    if (last == null ? group != null : window.moves() || !Arrays.equals(last.group(), group)) {
      boolean removalWaits = group == null && futureWaits && row.time > now;
      groups.put(row.id, last != null && removalWaits ? last.group() : group, row.time);
    }
    if (window.moves()) {
      groups.expire(now - window.length());
    }
  }
}
