package io.dicut.app.http;

import io.dicut.app.http.Point.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The kept results of one graph. The history's lock guards it. */
final class Series {
  private static final long OBJECT_BYTES = 400;
  private static final int ALERTS_PER_ORDINARY = 4;
  private static final double RECENT_MILLIS = 60_000;

  private final Map<Kind, List<Point>> byKind = new EnumMap<>(Kind.class);
  private final boolean favoursRecent;
  Point latest;
  @Nullable Point completed;
  long alertAt = Long.MIN_VALUE;
  long alertCount;

  /** The time of its last point that is not ordinary, be that only a move. */
  long eventAt = Long.MIN_VALUE;

  long bytes = OBJECT_BYTES;
  long revision;
  boolean lostAlerts;

  Series(Point first, boolean favoursRecent) {
    latest = first;
    this.favoursRecent = favoursRecent;
  }

  /** Puts a point in its place. Returns it, or the copy that was already there. */
  Point insert(Point point) {
    List<Point> ofKind = byKind.computeIfAbsent(point.kind, unused -> new ArrayList<>());
    int place = Collections.binarySearch(ofKind, point, Point.BY_TIME);
    if (place >= 0) {
      return ofKind.get(place);
    }
    ofKind.add(-place - 1, point);
    bytes += point.bytes();
    revision++;
    latest = Point.BY_TIME.compare(point, latest) > 0 ? point : latest;
    if (point.kind != Kind.FAILED
        && (completed == null || Point.BY_TIME.compare(point, completed) > 0)) {
      completed = point;
    }
    boolean isAlert =
        point.fired > 0
            || point.kind == Kind.CROSSED
            || point.kind == Kind.FAILED
            || (point.isAbove && alertAt == Long.MIN_VALUE);
    alertAt = isAlert ? Math.max(alertAt, point.at) : alertAt;
    alertCount += point.fired;
    eventAt = point.kind == Kind.ORDINARY ? eventAt : Math.max(eventAt, point.at);
    return point;
  }

  /** Keeps {@code most} points of each kind of alert, a quarter as many others, and the latest. */
  void thin(int most) {
    byKind.forEach(
        (kind, ofKind) -> {
          int kept = kind == Kind.ORDINARY ? most / ALERTS_PER_ORDINARY : most;
          while (ofKind.size() > kept
              && !ofKind.get(0).equals(latest)
              && !ofKind.get(0).equals(completed)) {
            Point dropped = ofKind.remove(leastUseful(ofKind));
            bytes -= dropped.bytes();
            after(dropped).ifPresent(next -> next.absorb(dropped));
            lostAlerts |= kind != Kind.ORDINARY;
          }
        });
  }

  List<Point> points() {
    return byKind.values().stream().flatMap(List::stream).sorted(Point.BY_TIME).toList();
  }

  private Optional<Point> after(Point dropped) {
    return byKind.values().stream()
        .flatMap(
            ofKind -> {
              int place = -Collections.binarySearch(ofKind, dropped, Point.BY_TIME) - 1;
              return place >= 0 && place < ofKind.size()
                  ? Stream.of(ofKind.get(place))
                  : Stream.empty();
            })
        .min(Point.BY_TIME);
  }

  /**
   * Finds the point whose removal leaves the smallest gap in time. If recent points are favoured,
   * gaps are divided by their age, so the last minutes, hours and days get equally many points.
   */
  private int leastUseful(List<Point> ofKind) {
    int chosen = 0;
    double least = Double.MAX_VALUE;
    for (int place = 1; place < ofKind.size() - 1; place++) {
      Point point = ofKind.get(place);
      double gap = (ofKind.get(place + 1).at - ofKind.get(place - 1).at) * point.importance;
      double loss = favoursRecent ? gap / (latest.at - point.at + RECENT_MILLIS) : gap;
      if (loss < least) {
        least = loss;
        chosen = place;
      }
    }
    return chosen;
  }
}
