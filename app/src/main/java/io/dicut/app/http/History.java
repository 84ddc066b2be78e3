package io.dicut.app.http;

import io.dicut.avro.RunResult;
import io.dicut.topology.internal.result.Results;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** The latest results of one edge topic. Thread-safe. */
public final class History {
  public static final int CAPACITY = 200;

  private final String topic;
  private final Deque<RunResult> results = new ArrayDeque<>();
  private long completed;
  private long failed;

  public History(String topic) {
    this.topic = topic;
  }

  /** Takes a result from before this process started, which its counters leave out. */
  public synchronized void recall(RunResult result) {
    if (topic.equals(result.getTopic())) {
      results.addLast(result);
      if (results.size() > CAPACITY) {
        results.removeFirst();
      }
    }
  }

  public synchronized void add(RunResult result) {
    recall(result);
    if (topic.equals(result.getTopic())) {
      completed += Results.isCompleted(result) ? 1 : 0;
      failed += Results.isCompleted(result) ? 0 : 1;
    }
  }

  String topic() {
    return topic;
  }

  synchronized List<RunResult> all() {
    return List.copyOf(results);
  }

  Optional<RunResult> last() {
    return all().stream().reduce((older, newer) -> newer);
  }

  Optional<RunResult> lastCompleted() {
    return all().stream().filter(Results::isCompleted).reduce((older, newer) -> newer);
  }

  synchronized long completed() {
    return completed;
  }

  synchronized long failed() {
    return failed;
  }
}
