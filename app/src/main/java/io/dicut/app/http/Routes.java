package io.dicut.app.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dicut.app.report.Summary;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.operations.Monitor;
import io.dicut.topology.internal.result.Results;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What each path answers. The monitor is null until it has started. */
public final class Routes {
  private static final String JSON = "application/json";
  private static final String TEXT = "text/plain; charset=utf-8";

  record Response(int status, String type, String body) {
    static Response text(int status, String body) {
      return new Response(status, TEXT, body + "\n");
    }
  }

  private final History history;
  private final Page page;

  Routes(History history, Page page) {
    this.history = history;
    this.page = page;
  }

  Response get(String path, @Nullable Monitor monitor) {
    return switch (path) {
      case "/" -> new Response(200, "text/html; charset=utf-8", page.html());
      case "/health/live" ->
          health(Optional.ofNullable(monitor).flatMap(Monitor::failure).map(Throwable::getMessage));
      case "/health/ready" -> health(obstacle(monitor));
      case "/metrics" ->
          monitor == null
              ? Response.text(503, "starting")
              : new Response(
                  200,
                  "text/plain; version=0.0.4; charset=utf-8",
                  Metrics.scrape(history, monitor));
      case "/api/results" ->
          new Response(
              200,
              JSON,
              history.all().stream().map(Results::json).collect(Collectors.joining(",", "[", "]")));
      case "/api/status" -> new Response(200, JSON, status(monitor).toString());
      default -> Response.text(404, "not found");
    };
  }

  private ObjectNode status(@Nullable Monitor monitor) {
    ObjectNode status = JsonNodeFactory.instance.objectNode();
    status.put("topic", history.topic());
    status.put("obstacle", obstacle(monitor).orElse(null));
    status.put("lastRunId", history.last().map(RunResult::getRunId).orElse(null));
    ArrayNode summary = status.putArray("summary");
    history.lastCompleted().map(Summary::findings).ifPresent(lines -> lines.forEach(summary::add));
    status.putNull("threshold");
    status.putNull("run");
    if (monitor != null) {
      status.put("threshold", monitor.settings().find(Catalog.THRESHOLD).orElse(null));
      monitor
          .progress()
          .ifPresent(
              run ->
                  status
                      .putObject("run")
                      .put("runId", run.run().getRunId())
                      .put("pass", run.pass())
                      .put("progress", run.share())
                      .put("scanning", run.scanning()));
    }
    return status;
  }

  private static Optional<String> obstacle(@Nullable Monitor monitor) {
    return monitor == null ? Optional.of("starting") : monitor.obstacle();
  }

  private static Response health(Optional<String> problem) {
    ObjectNode body = JsonNodeFactory.instance.objectNode();
    body.put("status", problem.isEmpty() ? "UP" : "DOWN");
    problem.ifPresent(reason -> body.put("reason", reason));
    return new Response(problem.isEmpty() ? 200 : 503, JSON, body.toString());
  }
}
