package io.dicut.app.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dicut.avro.DrivingVertex;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.result.Alerts;
import io.dicut.topology.internal.result.ResultBytes;
import io.dicut.topology.internal.result.Results;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;

/** One result in the history. It is kept as Avro bytes, which are small and easy to count. */
final class Point {
  static final Comparator<Point> BY_TIME =
      Comparator.<Point>comparingLong(point -> point.at).thenComparing(point -> point.id);
  private static final long OBJECT_BYTES = 200;

  /** Each kind is thinned by itself, so that frequent results cannot push out rare ones. */
  enum Kind {
    ORDINARY,
    MOVED,
    CROSSED,
    ALERTED,
    FAILED
  }

  final long at;
  final Kind kind;
  final double importance;
  final boolean isAlerting;
  final int fired;
  final boolean isAbove;
  final boolean hasOpenAlerts;

  private final double estimate;
  private final String id;
  private final byte[] avro;
  // Whether the metrics have counted it. The history's lock guards this field.
  boolean counted;

  /** Whether other settings, or another generation, made it. */
  volatile boolean isSuperseded;

  /** What has been thinned out between the kept point before and this one. */
  volatile Gap gap = Gap.NONE;

  /**
   * Some results that are not kept: how many, the alerts that fired in them, and the range of their
   * estimates.
   */
  record Gap(long steps, long alerts, double low, double high) {
    static final Gap NONE = new Gap(0, 0, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

    Gap and(Gap other) {
      return new Gap(
          steps + other.steps,
          alerts + other.alerts,
          Math.min(low, other.low),
          Math.max(high, other.high));
    }
  }

  Point(RunResult result) {
    at = result.getFinishedAt().toEpochMilli();
    id = result.getRunId() + "/" + result.getGraph();
    if (!Results.isCompleted(result)) {
      kind = Kind.FAILED;
    } else if (!result.getAlerts().isEmpty()) {
      kind = Kind.ALERTED;
    } else if (result.getThresholdCrossed() != null) {
      kind = Kind.CROSSED;
    } else {
      kind = result.getMoved() ? Kind.MOVED : Kind.ORDINARY;
    }
    fired = (int) result.getAlerts().stream().filter(Alerts::isFiring).count();
    isAbove = "above".equals(result.getThresholdSide());
    hasOpenAlerts = !result.getOpenAlerts().isEmpty();
    isAlerting = kind == Kind.FAILED || isAbove || hasOpenAlerts;
    estimate =
        kind == Kind.FAILED || Objects.equals(result.getEdges(), 0L)
            ? Double.NaN
            : result.getEstimate();
    importance =
        kind == Kind.MOVED
            ? Math.abs(
                result.getEstimate()
                    - Objects.requireNonNullElse(result.getPreviousEstimate(), 0.0))
            : 1;
    avro = ResultBytes.encode(result);
  }

  /** Takes note that the point before it is no longer kept. */
  void absorb(Point dropped) {
    Gap itself =
        Double.isNaN(dropped.estimate)
            ? new Gap(1, dropped.fired, Gap.NONE.low, Gap.NONE.high)
            : new Gap(1, dropped.fired, dropped.estimate, dropped.estimate);
    gap = gap.and(dropped.gap).and(itself);
  }

  long bytes() {
    return OBJECT_BYTES + avro.length + id.length();
  }

  RunResult result() {
    return ResultBytes.decode(avro);
  }

  /** Returns the few fields that a chart or a list shows. */
  ObjectNode brief() {
    RunResult result = result();
    ObjectNode brief =
        JsonNodeFactory.instance
            .objectNode()
            .put("at", at)
            .put("superseded", isSuperseded)
            .put("status", result.getStatus())
            .put("estimate", result.getEstimate())
            .put("lower", result.getLower())
            .put("upper", result.getUpper())
            .put("edges", result.getEdges())
            .put("previousEstimate", result.getPreviousEstimate())
            .put("moved", result.getMoved())
            .put("thresholdSide", result.getThresholdSide())
            .put("thresholdCrossed", result.getThresholdCrossed())
            .put("threshold", result.getSettings().get(Catalog.THRESHOLD.name()))
            .put("warnings", result.getWarnings().size())
            .put("openAlerts", result.getOpenAlerts().size())
            .put("driver", pusher(result).orElse(null));
    ArrayNode alerts = brief.putArray("alerts");
    result
        .getAlerts()
        .forEach(
            alert ->
                alerts
                    .addObject()
                    .put("id", alert.getId())
                    .put("status", alert.getStatus())
                    .put("kind", alert.getKind())
                    .put("leader", alert.getLeader())
                    .put("at", alert.getAt().toEpochMilli()));
    Gap before = gap;
    if (before.steps > 0) {
      ObjectNode left =
          brief.putObject("leftOut").put("steps", before.steps).put("alerts", before.alerts);
      if (before.low <= before.high) {
        left.put("low", before.low).put("high", before.high);
      }
    }
    return brief;
  }

  /** Returns the driver that pushed hardest the way that the estimate went. */
  private static Optional<String> pusher(RunResult result) {
    if (result.getPreviousEstimate() == null || result.getEstimate() == null) {
      return Optional.empty();
    }
    double way =
        result.getThresholdCrossed() == null
            ? result.getEstimate() - result.getPreviousEstimate()
            : result.getThresholdCrossed().equals("up") ? 1 : -1;
    return result.getDrivers().stream()
        .filter(driver -> driver.getChange() * way > 0)
        .map(DrivingVertex::getName)
        .findFirst();
  }
}
