package io.dicut.app.http;

import io.dicut.avro.Alert;
import io.dicut.avro.RunResult;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.Regime;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.operations.InstanceStatus;
import io.dicut.topology.internal.result.Blindness;
import io.dicut.topology.internal.result.LiveResults;
import io.dicut.topology.internal.result.Progress;
import io.dicut.topology.internal.result.Results;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.jspecify.annotations.Nullable;

/** Renders the Prometheus metrics. Each scrape uses a new registry, so none outlives its source. */
final class Metrics {
  private static final Set<String> STREAMS_GROUPS =
      Set.of("stream-metrics", "stream-thread-metrics", "stream-task-metrics");
  private static final Pattern THREAD = Pattern.compile("-StreamThread-(\\d+)");

  private static final int MOST_ALERT_SERIES = 200;

  private Metrics() {}

  static String scrape(History history, InstanceStatus instance) {
    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    try {
      Tags topic = Tags.of("topic", history.topic());
      Optional<Progress> current = instance.progress();
      Meters meters = new Meters(registry, topic);
      graphs(meters, history, instance.settings().isGiven(Catalog.GROUP_BY));
      openAlerts(meters, history);
      instance
          .undelivered()
          .ifPresent(
              waiting ->
                  meters.gauge(
                      "dicut.webhook.waiting",
                      "The alerts that this instance has read and the webhook has not taken",
                      waiting));
      OptionalLong lag = instance.live().map(InstanceStatus.Live::lag).orElse(OptionalLong.empty());
      meters.gauge(
          "dicut.lag",
          "The offsets that this instance's live graphs have yet to read; NaN if it has none",
          lag.isPresent() ? (double) lag.getAsLong() : Double.NaN);
      meters.gauge(
          "dicut.ready", "1 if a run could be done now", instance.obstacle().isEmpty() ? 1 : 0);
      Optional<Blindness.Cause> blind = instance.blindness().map(Blindness::cause);
      for (Blindness.Cause cause :
          instance.live().isEmpty()
              ? List.<Blindness.Cause>of()
              : List.of(Blindness.Cause.values())) {
        meters
            .and("cause", cause.name().toLowerCase(Locale.ROOT))
            .gauge(
                "dicut.blind",
                "1 while this keeps the topic's changes from the figures",
                blind.equals(Optional.of(cause)) ? 1 : 0);
      }
      meters.gauge(
          "dicut.pass",
          "The pass under way; 0 between runs",
          current.map(Progress::pass).orElse(0));
      meters.gauge(
          "dicut.pass.progress",
          "The share of the snapshot that the pass has read",
          current.map(Progress::share).orElse(0.0));
      instance.metrics().forEach((role, metrics) -> streams(registry, role, metrics));
      new JvmMemoryMetrics().bindTo(registry);
      new JvmThreadMetrics().bindTo(registry);
      return registry.scrape();
    } finally {
      registry.close();
    }
  }

  /**
   * The oldest alerts keep their series, so that a page does not resolve because newer ones fire.
   */
  private static void openAlerts(Meters topic, History history) {
    List<Alert> open =
        history.latest().stream()
            .map(History.Latest::completed)
            .filter(point -> point != null && point.hasOpenAlerts && !point.isSuperseded)
            .flatMap(point -> point.result().getOpenAlerts().stream())
            .sorted(Comparator.comparing(Alert::getFiredAt).thenComparing(Alert::getId))
            .toList();
    for (Alert alert : open.subList(0, Math.min(open.size(), MOST_ALERT_SERIES))) {
      topic
          .and("graph", Objects.requireNonNullElse(alert.getGraph(), ""))
          .and("id", alert.getId())
          .and("kind", alert.getKind())
          .and("vertex", Text.printable(Objects.requireNonNullElse(alert.getLeader(), "")))
          .gauge("dicut.alert", "1 for each open alert, with its leading vertex", 1);
    }
    topic.gauge(
        "dicut.alerts.unlisted",
        "The open alerts past the limit on series",
        Math.max(0, open.size() - MOST_ALERT_SERIES));
  }

  /** Graphs past the limit on labels share the empty label, so that their alerts still fire. */
  private static void graphs(Meters topic, History history, boolean grouped) {
    Map<String, History.Counts> counts = history.counts();
    Map<Boolean, List<History.Latest>> byLabel =
        history.latest().stream()
            .filter(latest -> (grouped || latest.graph().isEmpty()) && !latest.point().isSuperseded)
            .collect(
                Collectors.partitioningBy(
                    latest ->
                        !grouped
                            || (!latest.graph().isEmpty() && counts.containsKey(latest.graph()))));
    Function<String, Meters> labelled = graph -> grouped ? topic.and("graph", graph) : topic;
    for (History.Latest latest : byLabel.getOrDefault(true, List.of())) {
      Meters meters = labelled.apply(latest.graph());
      alerts(meters, List.of(latest));
      Optional.ofNullable(latest.completed()).ifPresent(point -> result(meters, point.result()));
    }
    alerts(labelled.apply(""), byLabel.getOrDefault(false, List.of()));
    counts.forEach(
        (graph, seen) -> {
          if (grouped || graph.isEmpty()) {
            Meters meters = labelled.apply(graph);
            String runs = "The runs that have ended since this process started";
            meters.and("status", "completed").number("dicut.runs.total", runs, seen.completed());
            meters.and("status", "failed").number("dicut.runs.total", runs, seen.failed());
            meters.number("dicut.moves.total", "The results that moved", seen.moves());
            meters.number(
                "dicut.crossings.total",
                "The results that crossed the threshold",
                seen.crossings());
          }
        });
  }

  /** Sets the gauges that alerts use, each to its worst value among these graphs. */
  private static void alerts(Meters meters, List<History.Latest> graphs) {
    int failed = 0;
    int warnings = 0;
    Set<String> sides = new HashSet<>();
    for (History.Latest latest : graphs) {
      RunResult last = latest.point().result();
      failed |= Results.isCompleted(last) ? 0 : 1;
      warnings = Math.max(warnings, last.getWarnings().size());
      Optional.ofNullable(latest.completed())
          .map(point -> Results.isCompleted(last) ? last : point.result())
          .ifPresent(result -> sides.add(String.valueOf(result.getThresholdSide())));
    }
    if (!graphs.isEmpty()) {
      meters.gauge("dicut.last.run.failed", "1 if the last run failed", failed);
      meters.gauge("dicut.warnings", "The warnings of the last run", warnings);
    }
    if (!sides.isEmpty()) {
      meters.oneOf(
          "dicut.threshold.side", "side", List.of("above", "below", "unsure"), sides::contains);
    }
  }

  private static void result(Meters meters, RunResult result) {
    meters.gauge(
        "dicut.estimate", "The last estimate, as a share of the edges", result.getEstimate());
    meters.gauge("dicut.lower", "The last lower bound on the optimum", result.getLower());
    meters.gauge("dicut.upper", "The last upper bound on the optimum", result.getUpper());
    meters.gauge("dicut.edges", "The live edges in the last run", result.getEdges());
    meters.gauge(
        "dicut.stored.edges", "The edges that the last sketch held", result.getStoredEdges());
    meters.gauge("dicut.records", "The records that the last run read", result.getRecords());
    meters.gauge("dicut.rejects", "The bad records that the last run skipped", result.getRejects());
    meters.gauge(
        "dicut.moved",
        "1 if the last estimate moved by more than sampling error",
        result.getMoved() ? 1 : 0);
    meters.gauge(
        "dicut.threshold.crossed",
        "1 if the last estimate crossed the threshold",
        result.getThresholdCrossed() == null ? 0 : 1);
    meters.gauge(
        "dicut.sampling.error",
        "The last estimate's sampling error; 0 where nothing was sampled",
        Objects.requireNonNullElse(result.getSamplingError(), 0.0));
    meters.gauge(
        "dicut.effective.edges",
        "The effective edges of the last result",
        result.getEffectiveEdges());
    meters.gauge(
        "dicut.spans.to.learn",
        "The spans until learnt levels can alert",
        result.getSpansToLearn());
    meters.gauge("dicut.vertices", "The vertices in the last run", result.getVertices());
    meters.gauge(
        "dicut.weight", "The weight of all edges in the last run", result.getTotalWeight());
    meters.gauge(
        "dicut.switched", "The vertices that changed side in the last run", result.getSwitched());
    meters.oneOf(
        "dicut.regime",
        "regime",
        Stream.concat(Stream.of(Regime.values()).map(Regime::label), Stream.of(LiveResults.REGIME))
            .toList(),
        regime -> regime.equals(result.getRegime()));
    Duration took = Duration.between(result.getStartedAt(), result.getFinishedAt());
    meters.gauge("dicut.run.duration.seconds", "How long the last run took", took.toMillis() / 1e3);
    meters.gauge(
        "dicut.run.finished.timestamp.seconds",
        "When the last run completed",
        result.getFinishedAt().toEpochMilli() / 1e3);
  }

  /** Labels by role, not by Streams' client id, which would make new series for every run. */
  private static void streams(
      MeterRegistry registry, String role, Map<MetricName, ? extends Metric> metrics) {
    metrics.forEach(
        (name, metric) -> {
          if (STREAMS_GROUPS.contains(name.group())
              && metric.metricValue() instanceof Number value) {
            Tags tags = Tags.of("role", role);
            Matcher thread = THREAD.matcher(name.tags().getOrDefault("thread-id", ""));
            tags = thread.find() ? tags.and("thread", thread.group(1)) : tags;
            String task = name.tags().get("task-id");
            tags = task == null ? tags : tags.and("task", task);
            String full = "kafka." + name.group().replace("metrics", name.name()).replace('-', '.');
            new Meters(registry, tags).number(full, name.description(), value);
          }
        });
  }

  private record Meters(MeterRegistry registry, Tags tags) {
    void number(String name, String help, Number value) {
      if (name.endsWith(".total")) {
        // Micrometer holds the measured object weakly, so the function captures the value.
        FunctionCounter.builder(name, registry, unused -> value.doubleValue())
            .description(help)
            .tags(tags)
            .register(registry);
      } else {
        gauge(name, help, value);
      }
    }

    /**
     * Sets one gauge for each value, 1 or 0, so that no series goes stale when the value changes.
     */
    void oneOf(String name, String tag, List<String> values, Predicate<String> isCurrent) {
      String help = "1 for the " + tag + " of the last run that completed";
      values.forEach(value -> and(tag, value).gauge(name, help, isCurrent.test(value) ? 1 : 0));
    }

    Meters and(String tag, String value) {
      return new Meters(registry, tags.and(tag, value));
    }

    void gauge(String name, String help, @Nullable Number value) {
      if (value != null) {
        Gauge.builder(name, () -> value).description(help).tags(tags).register(registry);
      }
    }
  }
}
