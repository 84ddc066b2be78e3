package io.dicut.app.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.dicut.app.report.Summary;
import io.dicut.avro.RunResult;
import io.dicut.sketch.internal.live.VertexReport;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.result.Progress;
import io.dicut.topology.internal.result.Results;
import java.util.List;

/** The JSON that the page reads, from a server or from inside a backtest's file. */
final class Views {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  private Views() {}

  static ObjectNode setup(String command, History history, Settings settings) {
    return JSON.objectNode()
        .put("topic", history.topic())
        .put("command", command)
        .put("threshold", settings.find(Catalog.THRESHOLD).orElse(null))
        .put("groupBy", settings.find(Catalog.GROUP_BY).orElse(null))
        .put("weighted", settings.isGiven(Catalog.WEIGHT_FIELD))
        .put("lostGraphs", history.hasLostGraphs());
  }

  static ArrayNode graphs(History history) {
    ArrayNode rows = JSON.arrayNode();
    for (History.Latest latest : history.latest()) {
      Long alertAt = latest.alertAt() == Long.MIN_VALUE ? null : latest.alertAt();
      rows.add(
          latest
              .point()
              .brief()
              .put("graph", latest.graph())
              .put("alertAt", alertAt)
              .put("alertCount", latest.alertCount())
              .put("lostAlerts", latest.lostAlerts()));
    }
    return rows;
  }

  static ArrayNode points(List<Point> points) {
    return JSON.arrayNode().addAll(points.stream().map(Point::brief).toList());
  }

  static ObjectNode result(Point point) {
    RunResult result = point.result();
    ObjectNode view = JSON.objectNode().put("at", point.at);
    view.putRawValue("result", new RawValue(Results.json(result)));
    return view.set("summary", summary(result));
  }

  static ArrayNode summary(RunResult result) {
    ArrayNode lines = JSON.arrayNode();
    if (Results.isCompleted(result)) {
      Summary.findings(result).forEach(lines::add);
    }
    return lines;
  }

  static ObjectNode run(Progress run) {
    return JSON.objectNode()
        .put("runId", run.run().getRunId())
        .put("pass", run.pass())
        .put("progress", run.share())
        .put("scanning", run.scanning());
  }

  static ObjectNode vertex(VertexReport vertex, int skipped) {
    ObjectNode view =
        JSON.objectNode()
            .put("name", vertex.totals().name())
            .put("side", Results.side(vertex.isSource()))
            .put("outWeight", vertex.totals().outWeight())
            .put("inWeight", vertex.totals().inWeight())
            .put("outDegree", vertex.totals().outDegree())
            .put("inDegree", vertex.totals().inDegree())
            .put("complete", vertex.complete());
    ArrayNode counterparties = view.putArray("counterparties");
    for (boolean pays : new boolean[] {true, false}) {
      for (VertexReport.Counterparty other :
          (pays ? vertex.payers() : vertex.payees()).stream().skip(skipped).toList()) {
        counterparties
            .addObject()
            .put("name", other.name())
            .put("direction", pays ? "in" : "out")
            .put("weight", other.weight())
            .put("side", Results.side(other.isSource()));
      }
    }
    return view;
  }
}
