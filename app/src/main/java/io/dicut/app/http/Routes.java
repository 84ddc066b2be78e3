package io.dicut.app.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.InstanceStatus;
import io.dicut.topology.internal.operations.InstanceStatus.Lookup;
import io.dicut.topology.internal.result.Results;
import java.net.URI;
import java.net.URLDecoder;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Answers each path. The instance's status is null until it has started. */
public final class Routes {
  private static final int COUNTERPARTIES = 10;
  private static final String JSON = "application/json";
  private static final String TEXT = "text/plain; charset=utf-8";

  record Response(int status, String type, String body) {
    static Response text(int status, String body) {
      return new Response(status, TEXT, body + "\n");
    }

    static Response json(int status, JsonNode body) {
      return new Response(status, JSON, body.toString());
    }
  }

  private final History history;
  private final Page page;
  private final Settings settings;

  Routes(History history, Page page, Settings settings) {
    this.history = history;
    this.page = page;
    this.settings = settings;
  }

  Response get(URI address, @Nullable InstanceStatus instance) {
    Map<String, String> query = parameters(address);
    String graph = query.getOrDefault("graph", "");
    return switch (address.getPath()) {
      case "/" -> new Response(200, "text/html; charset=utf-8", page.html());
      case "/health/live" ->
          health(
              Optional.ofNullable(instance)
                  .flatMap(InstanceStatus::failure)
                  .map(Throwable::getMessage));
      case "/health/ready" -> health(obstacle(instance));
      case "/metrics" ->
          instance == null
              ? Response.text(503, "starting")
              : new Response(
                  200,
                  "text/plain; version=0.0.4; charset=utf-8",
                  Metrics.scrape(history, instance));
      case "/api/results" ->
          new Response(
              200,
              JSON,
              history.recent().stream()
                  .map(Point::result)
                  .map(Results::json)
                  .collect(Collectors.joining(",", "[", "]")));
      case "/api/status" -> Response.json(200, status(graph, instance));
      case "/api/graphs" -> Response.json(200, Views.graphs(history));
      case "/api/history" -> Response.json(200, Views.points(history.points(graph)));
      case "/api/result" -> result(graph, query.getOrDefault("at", ""));
      case "/api/vertices" -> vertex(query, instance);
      default -> Response.text(404, "not found");
    };
  }

  /** Answers with the nearest result, since the one asked for may have been thinned out. */
  private Response result(String graph, String at) {
    if (!at.matches("-?\\d{1,18}")) {
      return Response.json(400, error("give at, a time in milliseconds since 1970"));
    }
    long time = Long.parseLong(at);
    return history.points(graph).stream()
        .min(Comparator.comparingLong(point -> Math.abs(point.at - time)))
        .map(point -> Response.json(200, Views.result(point)))
        .orElseGet(() -> Response.json(404, error("this graph has no results")));
  }

  private Response vertex(Map<String, String> query, @Nullable InstanceStatus instance) {
    if (instance == null) {
      return Response.json(503, error("starting"));
    }
    InstanceStatus.Live live = instance.live().orElse(null);
    if (live == null) {
      return Response.json(404, error("only dicut watch can look a vertex up"));
    }
    String name = query.get("name");
    boolean grouped = settings.isGiven(Catalog.GROUP_BY);
    if (name == null || (grouped && !query.containsKey("graph"))) {
      return Response.json(400, error(grouped ? "give name and graph" : "give name"));
    }
    String from = query.getOrDefault("from", "0");
    if (!from.matches("\\d{1,6}")) {
      return Response.json(400, error("give from, the number of counterparties to pass over"));
    }
    int skipped = Integer.parseInt(from);
    VertexSearch search =
        new VertexSearch(live, query.getOrDefault("graph", ""), settings.get(Catalog.FOLD_NAMES));
    Lookup answer = search.find(name, skipped + COUNTERPARTIES);
    if (answer instanceof Lookup.Found found) {
      return Response.json(
          200,
          Views.vertex(found.vertex(), skipped)
              .put("from", skipped)
              .put("pageSize", COUNTERPARTIES));
    } else if (answer instanceof Lookup.Elsewhere other) {
      String holder = other.address().map(at -> ", at " + at).orElse(", and it serves no HTTP");
      return Response.json(
          421,
          error("another instance holds this graph" + holder)
              .put("instance", other.address().orElse(null)));
    } else if (answer instanceof Lookup.Unavailable unavailable) {
      return Response.json(503, error(unavailable.reason()));
    }
    ObjectNode unknown = error("no vertex of that name has a live edge in this graph");
    search.near(name).forEach(unknown.putArray("near")::add);
    return Response.json(404, unknown);
  }

  private ObjectNode status(String graph, @Nullable InstanceStatus instance) {
    Optional<InstanceStatus.Live> live =
        Optional.ofNullable(instance).flatMap(InstanceStatus::live);
    ObjectNode status = Views.setup(live.isPresent() ? "watch" : "serve", history, settings);
    status.put("obstacle", obstacle(instance).orElse(null));
    status.put("now", System.currentTimeMillis());
    status.put("holds", history.isComplete());
    status.put("revision", history.revision(graph));
    Optional<History.Latest> latest = history.latest(graph);
    status.put("lastRunId", latest.map(last -> last.point().result().getRunId()).orElse(null));
    status.put("lostAlerts", latest.map(History.Latest::lostAlerts).orElse(false));
    ArrayNode summary = status.putArray("summary");
    latest
        .map(History.Latest::completed)
        .map(Point::result)
        .map(Views::summary)
        .ifPresent(summary::addAll);
    status.putNull("lag");
    live.ifPresent(graphs -> graphs.lag().ifPresent(lag -> status.put("lag", lag)));
    status.putNull("run");
    Optional.ofNullable(instance)
        .flatMap(InstanceStatus::progress)
        .ifPresent(run -> status.set("run", Views.run(run)));
    return status;
  }

  private static Map<String, String> parameters(URI address) {
    Map<String, String> parameters = new HashMap<>();
    for (String pair : Objects.requireNonNullElse(address.getRawQuery(), "").split("&", -1)) {
      String[] parts = pair.split("=", 2);
      parameters.put(parts[0], parts.length == 1 ? "" : URLDecoder.decode(parts[1], UTF_8));
    }
    return parameters;
  }

  private static ObjectNode error(String message) {
    return JsonNodeFactory.instance.objectNode().put("error", message);
  }

  private static Optional<String> obstacle(@Nullable InstanceStatus instance) {
    return instance == null ? Optional.of("starting") : instance.obstacle();
  }

  private static Response health(Optional<String> problem) {
    ObjectNode body = JsonNodeFactory.instance.objectNode();
    body.put("status", problem.isEmpty() ? "UP" : "DOWN");
    problem.ifPresent(reason -> body.put("reason", reason));
    return Response.json(problem.isEmpty() ? 200 : 503, body);
  }
}
