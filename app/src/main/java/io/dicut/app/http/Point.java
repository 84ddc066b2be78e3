package io.dicut.app.http;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.result.ResultBytes;
import io.dicut.topology.internal.result.Results;
import java.util.Comparator;
import java.util.Objects;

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
    FAILED
  }

  final long at;
  final Kind kind;
  final double importance;
  final boolean isAlerting;
  private final String id;
  private final byte[] avro;
  // Whether the metrics have counted it. The history's lock guards this field.
  boolean counted;

  /** Whether other settings, or another generation, made it. */
  volatile boolean isSuperseded;

  Point(RunResult result) {
    at = result.getFinishedAt().toEpochMilli();
    id = result.getRunId() + "/" + result.getGraph();
    if (!Results.isCompleted(result)) {
      kind = Kind.FAILED;
    } else if (result.getThresholdCrossed() != null) {
      kind = Kind.CROSSED;
    } else {
      kind = result.getMoved() ? Kind.MOVED : Kind.ORDINARY;
    }
    isAlerting = kind == Kind.FAILED || "above".equals(result.getThresholdSide());
    importance =
        kind == Kind.MOVED
            ? Math.abs(
                result.getEstimate()
                    - Objects.requireNonNullElse(result.getPreviousEstimate(), 0.0))
            : 1;
    avro = ResultBytes.encode(result);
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
    return JsonNodeFactory.instance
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
        .put("driver", result.getDrivers().isEmpty() ? null : result.getDrivers().get(0).getName());
  }
}
