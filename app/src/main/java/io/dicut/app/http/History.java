package io.dicut.app.http;

import io.dicut.avro.RunResult;
import io.dicut.topology.internal.result.Results;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The results of one edge topic, for the page and the metrics. Older ones are thinned out to fit a
 * fixed number of bytes. Results may arrive in any order, and more than once. One without a graph
 * is filed under the empty name. Thread-safe.
 */
public final class History {
  /** How many of the last results are kept unthinned, whatever their graphs. */
  public static final int CAPACITY = 200;

  /** The heap that a monitor's history may fill. */
  public static final long MOST_BYTES = Math.max(24 << 20, Runtime.getRuntime().maxMemory() / 32);

  static final int MOST_LABELS = 100;
  private static final int MOST_POINTS_PER_KIND = 2000;

  /** A graph's last result, its last completed one, and the time of its last alert or failure. */
  record Latest(
      String graph,
      Point point,
      @Nullable Point completed,
      long alertAt,
      long alertCount,
      boolean lostAlerts) {}

  /** What has happened since this process started. */
  record Counts(long completed, long failed, long moves, long crossings) {
    static final Counts NONE = new Counts(0, 0, 0, 0);

    Counts with(RunResult result) {
      boolean done = Results.isCompleted(result);
      return new Counts(
          completed + (done ? 1 : 0),
          failed + (done ? 0 : 1),
          moves + (result.getMoved() ? 1 : 0),
          crossings + (result.getThresholdCrossed() == null ? 0 : 1));
    }
  }

  private final String topic;
  private final long mostBytes;
  private final boolean favoursRecent;
  private final NavigableSet<Point> recent = new TreeSet<>(Point.BY_TIME);
  private final Map<String, Series> graphs = new LinkedHashMap<>();
  private final Map<String, Counts> counts = new HashMap<>(Map.of("", Counts.NONE));
  private int pointsPerKind = MOST_POINTS_PER_KIND;
  private long bytes;
  private boolean lostGraphs;
  private volatile boolean isComplete;

  public History(String topic) {
    this(topic, MOST_BYTES, true);
  }

  History(String topic, long mostBytes, boolean favoursRecent) {
    this.topic = topic;
    this.mostBytes = mostBytes;
    this.favoursRecent = favoursRecent;
  }

  /** Adds a result from before this process started. The metrics' counters leave it out. */
  public void recall(RunResult result) {
    if (topic.equals(result.getTopic())) {
      keep(result, false);
    }
  }

  /** Adds a result that other settings once made. The page shows it, but it raises no alert. */
  public void recallSuperseded(RunResult result) {
    if (topic.equals(result.getTopic())) {
      keep(result, false, true);
    }
  }

  public void add(RunResult result) {
    if (topic.equals(result.getTopic())) {
      keep(result, true);
    }
  }

  void keep(RunResult result, boolean isNew) {
    keep(result, isNew, false);
  }

  private synchronized void keep(RunResult result, boolean isNew, boolean isSuperseded) {
    String graph = Objects.requireNonNullElse(result.getGraph(), "");
    Point given = new Point(result);
    bytes -= graphs.containsKey(graph) ? graphs.get(graph).bytes : 0;
    Series series = graphs.computeIfAbsent(graph, unused -> new Series(given, favoursRecent));
    Point point = series.insert(given);
    point.isSuperseded |= isSuperseded;
    series.thin(pointsPerKind);
    bytes += series.bytes;
    recent.add(point);
    if (recent.size() > CAPACITY) {
      recent.pollFirst();
    }
    if (counts.size() <= MOST_LABELS && !isSuperseded) {
      counts.putIfAbsent(graph, Counts.NONE);
    }
    if (isNew && !point.counted) {
      point.counted = true;
      String label = counts.containsKey(graph) ? graph : "";
      counts.computeIfPresent(label, (unused, before) -> before.with(result));
    }
    if (bytes > mostBytes) {
      shrink();
    } else if (bytes < mostBytes / 2 && pointsPerKind < MOST_POINTS_PER_KIND) {
      pointsPerKind++;
    }
  }

  /** Frees an eighth of the bytes: it thins the longest series, then drops alerts, then graphs. */
  private void shrink() {
    long wanted = mostBytes - mostBytes / 8;
    while (bytes > wanted && pointsPerKind > 1) {
      pointsPerKind = pointsPerKind * 7 / 8;
      graphs.values().forEach(series -> series.thin(pointsPerKind));
      bytes = graphs.values().stream().mapToLong(series -> series.bytes).sum();
    }
    for (Series series :
        graphs.values().stream().sorted(Comparator.comparingLong(one -> one.eventAt)).toList()) {
      bytes -= series.bytes;
      series.thin(bytes + series.bytes > wanted ? 0 : pointsPerKind);
      bytes += series.bytes;
    }
    // Dropping a graph also drops its metrics, so graphs that are alerting go last.
    List<Latest> stalestFirst =
        latest().stream()
            .sorted(
                Comparator.comparing((Latest one) -> one.point.isAlerting)
                    .thenComparing(Latest::point, Point.BY_TIME))
            .toList();
    for (int next = 0; bytes > wanted; next++) {
      bytes -= Objects.requireNonNull(graphs.remove(stalestFirst.get(next).graph)).bytes;
      lostGraphs = true;
    }
  }

  /** Notes that the input has ended, as a file's replay does. */
  public void complete() {
    isComplete = true;
  }

  boolean isComplete() {
    return isComplete;
  }

  String topic() {
    return topic;
  }

  synchronized List<Point> recent() {
    return List.copyOf(recent);
  }

  synchronized List<Latest> latest() {
    return graphs.keySet().stream().flatMap(graph -> latest(graph).stream()).toList();
  }

  synchronized Optional<Latest> latest(String graph) {
    return Optional.ofNullable(graphs.get(graph))
        .map(
            series ->
                new Latest(
                    graph,
                    series.latest,
                    series.completed,
                    series.alertAt,
                    series.alertCount,
                    series.lostAlerts));
  }

  synchronized List<Point> points(String graph) {
    return Optional.ofNullable(graphs.get(graph)).map(Series::points).orElse(List.of());
  }

  /** Returns a number that changes whenever the graph gains a point. */
  synchronized long revision(String graph) {
    return graphs.containsKey(graph) ? graphs.get(graph).revision : 0;
  }

  /**
   * Returns the counts by graph. Graphs past {@link #MOST_LABELS} are summed under the empty name.
   */
  synchronized Map<String, Counts> counts() {
    return Map.copyOf(counts);
  }

  synchronized boolean hasLostGraphs() {
    return lostGraphs;
  }
}
