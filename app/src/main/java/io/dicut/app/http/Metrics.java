package io.dicut.app.http;

import io.dicut.avro.RunResult;
import io.dicut.sketch.Regime;
import io.dicut.topology.internal.operations.Monitor;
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
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.jspecify.annotations.Nullable;

/** The Prometheus text. Each scrape has a registry of its own, so ended phases leave no meters. */
final class Metrics {
  private static final Set<String> STREAMS_GROUPS =
      Set.of("stream-metrics", "stream-thread-metrics", "stream-task-metrics");
  private static final Pattern THREAD = Pattern.compile("-StreamThread-(\\d+)");

  private Metrics() {}

  static String scrape(History history, Monitor monitor) {
    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    try {
      Tags topic = Tags.of("topic", history.topic());
      history.lastCompleted().ifPresent(result -> result(registry, topic, result));
      Optional<Progress> current = monitor.progress();
      Meters meters = new Meters(registry, topic);
      history
          .last()
          .ifPresent(
              last -> {
                meters.gauge(
                    "dicut.last.run.failed",
                    "1 if the last run failed",
                    Results.isCompleted(last) ? 0 : 1);
                meters.gauge(
                    "dicut.warnings", "The warnings of the last run", last.getWarnings().size());
              });
      meters.gauge(
          "dicut.ready", "1 if a run could be done now", monitor.obstacle().isEmpty() ? 1 : 0);
      meters.gauge(
          "dicut.pass",
          "The pass under way; 0 between runs",
          current.map(Progress::pass).orElse(0));
      meters.gauge(
          "dicut.pass.progress",
          "The share of the snapshot that the pass has read",
          current.map(Progress::share).orElse(0.0));
      for (boolean completed : new boolean[] {true, false}) {
        FunctionCounter.builder(
                "dicut.runs",
                history,
                seen -> (double) (completed ? seen.completed() : seen.failed()))
            .description("The runs that have ended since this process started")
            .tags(topic.and("status", completed ? "completed" : "failed"))
            .register(registry);
      }
      monitor.metrics().forEach((role, metrics) -> streams(registry, role, metrics));
      new JvmMemoryMetrics().bindTo(registry);
      new JvmThreadMetrics().bindTo(registry);
      return registry.scrape();
    } finally {
      registry.close();
    }
  }

  private static void result(MeterRegistry registry, Tags topic, RunResult result) {
    Meters meters = new Meters(registry, topic);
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
    meters.gauge("dicut.vertices", "The vertices in the last run", result.getVertices());
    meters.gauge(
        "dicut.weight", "The weight of all edges in the last run", result.getTotalWeight());
    meters.gauge(
        "dicut.switched", "The vertices that changed side in the last run", result.getSwitched());
    meters.oneOf(
        "dicut.regime",
        "regime",
        Stream.of(Regime.values()).map(Regime::label).toList(),
        result.getRegime());
    meters.oneOf(
        "dicut.threshold.side",
        "side",
        List.of("above", "below", "unsure"),
        result.getThresholdSide());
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
        // The meter holds its object weakly, so the value travels in the function.
        FunctionCounter.builder(name, registry, unused -> value.doubleValue())
            .description(help)
            .tags(tags)
            .register(registry);
      } else {
        gauge(name, help, value);
      }
    }

    /** Every value has a series, so that none goes stale when another takes over. */
    void oneOf(String name, String tag, List<String> values, @Nullable String current) {
      values.forEach(
          value ->
              new Meters(registry, tags.and(tag, value))
                  .gauge(
                      name,
                      "1 for the " + tag + " of the last run that completed",
                      value.equals(current) ? 1 : 0));
    }

    void gauge(String name, String help, @Nullable Number value) {
      if (value != null) {
        Gauge.builder(name, () -> value).description(help).tags(tags).register(registry);
      }
    }
  }
}
