package io.dicut.topology.internal.live;

import it.unimi.dsi.fastutil.longs.LongArrayList;

/** The ids of rows by the time at which they enter or leave the window: a binary heap on arrays. */
final class AlarmQueue {
  private final LongArrayList times = new LongArrayList();
  private final LongArrayList ids = new LongArrayList();

  int size() {
    return times.size();
  }

  /** Returns the earliest time, or {@link Long#MAX_VALUE} if there is none. */
  long next() {
    return times.isEmpty() ? Long.MAX_VALUE : times.getLong(0);
  }

  void add(long time, long id) {
    int at = size();
    times.add(time);
    ids.add(id);
    for (; at > 0 && times.getLong((at - 1) / 2) > time; at = (at - 1) / 2) {
      set(at, times.getLong((at - 1) / 2), ids.getLong((at - 1) / 2));
    }
    set(at, time, id);
  }

  /** Removes the earliest, and returns its id. */
  long remove() {
    long first = ids.getLong(0);
    long time = times.removeLong(size() - 1);
    long id = ids.removeLong(size());
    int at = 0;
    for (int child = 1; child < size(); at = child, child = 2 * at + 1) {
      child += child + 1 < size() && times.getLong(child + 1) < times.getLong(child) ? 1 : 0;
      if (times.getLong(child) >= time) {
        break;
      }
      set(at, times.getLong(child), ids.getLong(child));
    }
    if (!times.isEmpty()) {
      set(at, time, id);
    }
    return first;
  }

  private void set(int at, long time, long id) {
    times.set(at, time);
    ids.set(at, id);
  }
}
