package io.dicut.app.http;

import io.dicut.app.http.Point.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The kept results of one graph. The history's lock guards it. */
final class Series {
  private static final long OBJECT_BYTES = 400;
  private static final int ALERTS_PER_ORDINARY = 4;
  private static final double RECENT_MILLIS = 60_000;

  private final Map<Kind, List<Point>> lanes = new EnumMap<>(Kind.class);
  private final boolean favoursRecent;
  Point latest;
  @Nullable Point completed;
  long alertAt = Long.MIN_VALUE;
  long bytes = OBJECT_BYTES;
  long revision;
  boolean lostAlerts;

  Series(Point first, boolean favoursRecent) {
    latest = first;
    this.favoursRecent = favoursRecent;
  }

  /** Puts a point in its place. Returns it, or the copy that was already there. */
  Point insert(Point point) {
    List<Point> lane = lanes.computeIfAbsent(point.kind, unused -> new ArrayList<>());
    int place = Collections.binarySearch(lane, point, Point.BY_TIME);
    if (place >= 0) {
      return lane.get(place);
    }
    lane.add(-place - 1, point);
    bytes += point.bytes();
    revision++;
    latest = Point.BY_TIME.compare(point, latest) > 0 ? point : latest;
    if (point.kind != Kind.FAILED
        && (completed == null || Point.BY_TIME.compare(point, completed) > 0)) {
      completed = point;
    }
    alertAt = point.kind == Kind.ORDINARY ? alertAt : Math.max(alertAt, point.at);
    return point;
  }

  /** Leaves {@code room} points of each kind of alert, a quarter as many others, and the latest. */
  void thin(int room) {
    lanes.forEach(
        (kind, lane) -> {
          int most = kind == Kind.ORDINARY ? room / ALERTS_PER_ORDINARY : room;
          while (lane.size() > most
              && !lane.get(0).equals(latest)
              && !lane.get(0).equals(completed)) {
            bytes -= lane.remove(leastMissed(lane)).bytes();
            lostAlerts |= kind != Kind.ORDINARY;
          }
        });
  }

  List<Point> points() {
    return lanes.values().stream().flatMap(List::stream).sorted(Point.BY_TIME).toList();
  }

  /**
   * Finds the point whose removal leaves the smallest hole. A monitor divides each hole by its age,
   * so the last minutes, hours and days get about the same number of points.
   */
  private int leastMissed(List<Point> lane) {
    int chosen = 0;
    double least = Double.MAX_VALUE;
    for (int place = 1; place < lane.size() - 1; place++) {
      Point point = lane.get(place);
      double hole = (lane.get(place + 1).at - lane.get(place - 1).at) * point.importance;
      double loss = favoursRecent ? hole / (latest.at - point.at + RECENT_MILLIS) : hole;
      if (loss < least) {
        least = loss;
        chosen = place;
      }
    }
    return chosen;
  }
}
