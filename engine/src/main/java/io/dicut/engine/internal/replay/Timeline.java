package io.dicut.engine.internal.replay;

import io.dicut.engine.internal.intake.RowChange;
import io.dicut.engine.internal.store.RowEntry;
import io.dicut.sketch.internal.pass.NamedEdge;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A history's rows on disk, sorted by when they are played. That is at their own times, but the
 * rows of one id and input keep the order in which they were written.
 */
public final class Timeline implements AutoCloseable {
  /** Stands for the time of a row that has none, as a delete may. */
  public static final long NO_TIME = RowEntry.AT_ONCE;

  /** Which rows of an id are played. */
  public enum Versions {
    /** No id comes twice, but for equal rows of a pair. */
    UNIQUE,
    /** Only its last row, whatever the times. A pair keeps all that follow its last delete. */
    LAST,
    /** Every update and delete. */
    ALL
  }

  /** Receives a row, which holds only during the call. */
  interface Player {
    void play(int input, RowChange row);
  }

  private record Place(int input, String group) {}

  private static final List<RowChange.IdKind> KINDS = List.of(RowChange.IdKind.values());

  private final Versions versions;
  private final boolean weighted;
  private final ExternalSort byTime = new ExternalSort();
  private final @Nullable ExternalSort byId;
  private final LongSummaryStatistics times = new LongSummaryStatistics();
  private final ByteBuffer bytes = ByteBuffer.allocate(1 + RowEntry.LONGEST);
  private final RowEntry entry = new RowEntry();
  private final RowChange played = new RowChange();
  private ExternalSort.@Nullable Reader reader;
  private long ordinal;

  /**
   * Makes an empty timeline.
   *
   * @param weighted whether two rows of one pair can differ, so that their order matters
   */
  public Timeline(Versions versions, boolean weighted) {
    this.versions = versions;
    this.weighted = weighted;
    byId = versions == Versions.UNIQUE ? null : new ExternalSort();
  }

  /** Adds the next row of an input. All must be added before the first is played. */
  public void add(int input, RowChange row) {
    boolean isPair = row.idKind() == RowChange.IdKind.PAIR;
    row.otherId()
        .ifPresent(id -> add(input, id, row, isPair ? row.group() : RowChange.NO_GROUP, null));
    if (row.edge() != null || row.removes()) {
      add(input, row.id(), row, row.group(), row.edge());
    }
  }

  /** Returns the earliest and the latest time of a row. */
  public LongSummaryStatistics times() {
    return times;
  }

  Versions versions() {
    return versions;
  }

  /** Returns when the next row is played, or {@link Long#MAX_VALUE} after the last. */
  long nextTime() {
    return rows().hasEntry() ? rows().key() : Long.MAX_VALUE;
  }

  void playNext(Player player) {
    ByteBuffer stored = rows().bytes();
    RowChange.IdKind kind = read(stored);
    // An id that has only its last row left cannot move to another group.
    boolean stays = kind == RowChange.IdKind.KEY && versions != Versions.ALL;
    played.of(entry.id(), stays ? RowChange.IdKind.LOCAL : kind, entry.groupBytes(), entry.time());
    player.play(entry.input(), entry.isPut() ? played.put(entry.edge()) : played.remove());
    rows().advance();
  }

  @Override
  public void close() {
    try (byId) {
      byTime.close();
    }
  }

  private void add(int input, long id, RowChange row, byte[] group, @Nullable NamedEdge edge) {
    if (edge != null || versions == Versions.ALL) {
      times.accept(row.time());
    }
    bytes.clear().put((byte) KINDS.indexOf(row.idKind()));
    RowEntry.write(
        bytes, edge == null ? RowEntry.REMOVE : RowEntry.PUT, input, id, row.time(), group, edge);
    int length = bytes.position();
    ordinal++;
    // The negated ordinal sorts an id's last row first.
    (byId == null ? byTime.add(row.time(), ordinal, length) : byId.add(id, -ordinal, length))
        .put(bytes.flip());
  }

  private ExternalSort.Reader rows() {
    if (reader == null) {
      if (byId != null) {
        schedule(byId.reader());
        byId.close();
      }
      reader = byTime.reader();
    }
    return reader;
  }

  /** Goes through each id's rows from the last to the first, and gives each its time to play. */
  private void schedule(ExternalSort.Reader rows) {
    Set<Place> ended = new HashSet<>();
    Map<Integer, Long> playedBy = new HashMap<>();
    long id = 0;
    for (; rows.hasEntry(); rows.advance()) {
      if (rows.key() != id) {
        id = rows.key();
        ended.clear();
        playedBy.clear();
      }
      ByteBuffer row = rows.bytes();
      boolean isPair = read(row) == RowChange.IdKind.PAIR;
      // A key is one edge in all the groups, but a pair is an edge in each.
      Place place = new Place(entry.input(), isPair ? entry.group() : "");
      boolean counts =
          versions == Versions.ALL
              || (entry.isPut()
                  && !ended.contains(place)
                  && !ended.contains(new Place(place.input, "")));
      if (counts) {
        // A row that comes early waits for its time, unless a later one replaces it.
        long time =
            versions == Versions.ALL || weighted
                ? playedBy.merge(entry.input(), entry.time(), Math::min)
                : entry.time();
        byTime.add(time, -rows.tie(), rows.length()).put(row.slice(row.position(), rows.length()));
      }
      if (!entry.isPut() || !isPair) {
        ended.add(place);
      }
    }
  }

  private RowChange.IdKind read(ByteBuffer stored) {
    entry.at(stored, stored.position() + 1);
    return KINDS.get(stored.get(stored.position()));
  }
}
