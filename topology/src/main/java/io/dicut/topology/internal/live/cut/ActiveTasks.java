package io.dicut.topology.internal.live.cut;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The tasks with graphs that are active in this process, for other threads to ask. Thread-safe. */
public final class ActiveTasks {
  private final Map<Integer, GraphTask> tasks = new ConcurrentHashMap<>();

  public Collection<GraphTask> all() {
    return List.copyOf(tasks.values());
  }

  public Optional<GraphTask> find(int shard) {
    return Optional.ofNullable(tasks.get(shard));
  }

  void add(int shard, GraphTask task) {
    tasks.put(shard, task);
  }

  void remove(int shard, GraphTask task) {
    tasks.remove(shard, task);
  }
}
