package io.dicut.files.internal.backtest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.files.internal.engine.GraphFile;
import io.dicut.files.internal.parsers.Batch;
import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.text.Text;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Ranks;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a file that count, in the order of their times and on disk. A row that a later line
 * replaces or deletes is left out whatever their times, just as {@code estimate} leaves it out.
 */
public final class Timeline implements AutoCloseable {
  private static final int NO_GROUP = -1;
  private static final int FIXED_BYTES = 2 * Long.BYTES + Double.BYTES + 2 * Integer.BYTES;

  private final ExternalSort byTime = new ExternalSort();
  private final Map<ByteBuffer, Integer> groupNumbers = new HashMap<>();
  private final List<String> groups = new ArrayList<>();
  private final LongSummaryStatistics times = new LongSummaryStatistics();
  private final NamedEdge named = new NamedEdge();
  private final int maxGroups;
  private final Identity identity;

  /** Reads the whole file, which must have a time field. */
  public Timeline(GraphFile file, int maxGroups, DoubleConsumer progress) {
    this.maxGroups = maxGroups;
    identity = file.rules().identity(false);
    try (ExternalSort byId = file.isChangelog() ? new ExternalSort() : null) {
      file.scan(1, () -> batch -> add(file, batch, byId), progress);
      if (byId != null) {
        keepLastRows(byId.reader());
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Returns the range of the rows' times, if there are any rows. */
  public Optional<TimeRange> times() {
    return times.getCount() == 0
        ? Optional.empty()
        : Optional.of(new TimeRange(times.getMin(), times.getMax() + 1));
  }

  /** Tells whether several rows may be one edge, which then lasts as long as any of them. */
  boolean repeatsIds() {
    return identity == Identity.PAIR;
  }

  /** Returns the value of a row's group; empty without {@code --group-by}. */
  String group(int number) {
    return number == NO_GROUP ? "" : groups.get(number);
  }

  Cursor cursor() {
    return new Cursor(byTime.reader());
  }

  @Override
  public void close() {
    byTime.close();
  }

  private void add(GraphFile file, Batch batch, @Nullable ExternalSort byId) {
    for (int edge = 0; edge < batch.size(); edge++) {
      long ordinal = batch.firstOrdinal + edge;
      long id = identity == Identity.RECORD ? Ranks.mix(ordinal) : file.id(batch, edge);
      long time = batch.isDelete(edge) ? Change.NO_TIME : batch.details.time(edge);
      if (time != Change.NO_TIME) {
        times.accept(time);
      }
      batch.name(edge, named);
      byte[] source = named.copySourceName();
      byte[] target = named.copyTargetName();
      int length = FIXED_BYTES + source.length + target.length;
      // The negated ordinal sorts an id's last row first.
      (byId == null ? byTime.add(time, ordinal, length) : byId.add(id, -ordinal, length))
          .putLong(time)
          .putInt(number(batch.details.group(edge)))
          .putLong(id)
          .putDouble(batch.weight(edge))
          .putInt(source.length)
          .put(source)
          .put(target);
    }
  }

  private int number(byte @Nullable [] group) {
    if (group == null) {
      return NO_GROUP;
    }
    return groupNumbers.computeIfAbsent(
        ByteBuffer.wrap(group),
        unused -> {
          groups.add(new String(group, UTF_8));
          if (groups.size() > maxGroups) {
            throw new InvalidInputException(
                "the group "
                    + Text.quote(groups.get(maxGroups))
                    + " is past the limit of "
                    + maxGroups
                    + " graphs; raise --max-graphs, leave some out with --where, or group by a field with fewer values");
          }
          return groups.size() - 1;
        });
  }

  /** Keeps an id's last row, or all the rows of a pair that follow its last delete. */
  private void keepLastRows(ExternalSort.Reader rows) {
    IntSet ended = new IntOpenHashSet();
    long id = 0;
    for (long count = 0; rows.hasEntry(); rows.advance()) {
      if (rows.key() != id) {
        id = rows.key();
        ended.clear();
      }
      ByteBuffer row = rows.bytes();
      long time = row.getLong(row.position());
      // An id is one edge in all the groups, but a pair is an edge in each.
      int group = repeatsIds() ? row.getInt(row.position() + Long.BYTES) : NO_GROUP;
      if (time != Change.NO_TIME && !ended.contains(group) && !ended.contains(NO_GROUP)) {
        byTime.add(time, count++, rows.length()).put(row.slice(row.position(), rows.length()));
      }
      if (time == Change.NO_TIME || !repeatsIds()) {
        ended.add(group);
      }
    }
  }

  /** A place in the timeline. */
  static final class Cursor {
    /** Receives a row. The edge is valid only during the call. */
    interface Rows {
      void accept(int group, long id, NamedEdge edge);
    }

    private final ExternalSort.Reader rows;
    private final NamedEdge edge = new NamedEdge();

    private Cursor(ExternalSort.Reader rows) {
      this.rows = rows;
    }

    /** Returns the time of the next row, or {@link Long#MAX_VALUE} at the end. */
    long time() {
      return rows.hasEntry() ? rows.key() : Long.MAX_VALUE;
    }

    /** Gives the next row, and moves past it. */
    void next(Rows listener) {
      ByteBuffer row = rows.bytes();
      int end = row.position() + rows.length();
      int group = row.position(row.position() + Long.BYTES).getInt();
      long id = row.getLong();
      edge.setWeight(row.getDouble());
      int sourceLength = row.getInt();
      int from = row.arrayOffset() + row.position();
      edge.setSource(row.array(), from, sourceLength);
      edge.setTarget(row.array(), from + sourceLength, end - row.position() - sourceLength);
      listener.accept(group, id, edge);
      rows.advance();
    }
  }
}
