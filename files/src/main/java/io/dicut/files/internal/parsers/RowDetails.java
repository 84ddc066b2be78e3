package io.dicut.files.internal.parsers;

import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.fields.Field;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The ids, times and groups of a batch's entries, which only some readings ask for. */
public final class RowDetails {
  private byte[] @Nullable [] ids = {};
  private byte[] @Nullable [] groups = {};
  private long[] times = {};
  private int size;

  void clear() {
    size = 0;
  }

  void set(int entry, byte @Nullable [] id, long time, @Nullable Field group) {
    if (entry >= times.length) {
      ids = Arrays.copyOf(ids, 2 * entry + 1024);
      groups = Arrays.copyOf(groups, ids.length);
      times = Arrays.copyOf(times, ids.length);
    }
    for (; size <= entry; size++) {
      ids[size] = null;
      groups[size] = null;
      times[size] = Change.NO_TIME;
    }
    ids[entry] = id;
    groups[entry] = group == null ? null : group.copy();
    times[entry] = time;
  }

  /** Returns the value of the id field, or null. */
  public byte @Nullable [] id(int entry) {
    return entry < size ? ids[entry] : null;
  }

  /** Returns the value of {@code --group-by}, or null. */
  public byte @Nullable [] group(int entry) {
    return entry < size ? groups[entry] : null;
  }

  /** Returns the value of the time field, or {@link Change#NO_TIME}. */
  public long time(int entry) {
    return entry < size ? times[entry] : Change.NO_TIME;
  }
}
