package io.dicut.topology.internal.operations;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunRequested;
import io.dicut.avro.RunResult;
import io.dicut.serdes.internal.records.RecordFormat;
import io.dicut.serdes.internal.registry.RegistryException;
import io.dicut.sketch.DicutException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.ResultReader;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.WireFormats;
import io.dicut.topology.internal.delivery.Deliveries;
import io.dicut.topology.internal.delivery.Webhook;
import io.dicut.topology.internal.passes.instance.ControlView;
import io.dicut.topology.internal.passes.instance.Instance;
import io.dicut.topology.internal.process.Faults;
import io.dicut.topology.internal.result.Progress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A long-running instance that also asks for runs when its schedule says so. */
public final class Monitor implements InstanceStatus, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Monitor.class);
  private static final Duration POLL = Duration.ofMillis(100);

  private final Cluster cluster;
  private final Instance instance;
  private final Schedule schedule;
  private final @Nullable Deliveries deliveries;
  private @Nullable ResultReader results;
  private @Nullable String requested;
  private volatile @Nullable String obstacle = "starting";

  private Monitor(Cluster cluster, Instance instance, @Nullable Deliveries deliveries) {
    this.deliveries = deliveries;
    this.cluster = cluster;
    this.instance = instance;
    schedule = new Schedule(cluster.settings(), cluster.now());
  }

  /** Starts even if the edge topic is missing, and is then not ready until it appears. */
  public static Monitor start(Settings given) {
    return start(given, Optional.empty());
  }

  /** The same with the address of a page, for a webhook to link to. */
  public static Monitor start(Settings given, Optional<String> page) {
    // With a cut topic the seed stays fixed. A new one would move vertices of an unchanged graph.

    Settings settings =
        given.isGiven(Catalog.CUT_TOPIC)
            ? given
            : Settings.DEFAULTS.with(Catalog.SEED, Catalog.RANDOM_SEED).overriddenBy(given);
    RunSettings.check(settings);
    Webhook.check(settings);
    Cluster cluster = Cluster.connect(settings);
    Deliveries deliveries = null;
    try {
      Instance.prepare(cluster);
      WireFormats.alerts(settings, cluster.registry()).ifPresent(RecordFormat::prepare);
      deliveries = Deliveries.start(cluster, page);
      return new Monitor(cluster, Instance.start(cluster), deliveries);
    } catch (RuntimeException e) {
      if (deliveries != null) {
        deliveries.close();
      }
      cluster.close();
      throw e;
    }
  }

  /**
   * Looks at the topic once, and asks for a run if one is due. Call it regularly from one thread.
   *
   * @throws DicutException if the instance has stopped working
   */
  public void tick() {
    Optional<DicutException> failure = instance.failure();
    if (failure.isPresent()) {
      throw failure.get();
    }
    try {
      // Read the view first. Offsets older than its snapshot would be mistaken for a change.
      ControlView view = instance.view();
      EdgeTopics topic = cluster.topics().requireEdges(cluster.settings());
      instance.keepPhasesOn(topic);
      List<OffsetRange> offsets = cluster.topics().ranges(topic, IsolationLevel.READ_COMMITTED);
      String due = schedule.due(cluster.now(), view, offsets).orElse(null);
      if (due != null && !due.equals(requested)) {
        cluster.send(new RunRequested(due, cluster.settings().sentWithRun()));
        requested = due;
      }
      obstacle = null;
    } catch (KafkaException | DicutException e) {
      obstacle = Faults.explain(e, cluster.settings()).getMessage();
    }
  }

  /** Returns what keeps this monitor from doing a run now, such as a missing topic. */
  @Override
  public Optional<String> obstacle() {
    return instance
        .failure()
        .map(Throwable::getMessage)
        .or(instance::obstacle)
        .or(() -> Optional.ofNullable(obstacle));
  }

  /** Reads about the last {@code count} results. {@link #newResults} continues from there. */
  public void recall(int count, Consumer<RunResult> reader) {
    results = ResultReader.recent(cluster, count);
    results.catchUp(reader);
  }

  /** Waits a moment for results. Call it from the thread that calls {@link #tick}. */
  public List<RunResult> newResults() {
    try {
      return Objects.requireNonNull(results).poll(POLL);
    } catch (RegistryException e) {
      LOG.warn("Cannot read a result yet: {}", e.getMessage());
      return List.of();
    }
  }

  @Override
  public Settings settings() {
    return cluster.settings();
  }

  @Override
  public Optional<Progress> progress() {
    return instance.view().current();
  }

  @Override
  public Optional<DicutException> failure() {
    return instance.failure();
  }

  @Override
  public Map<String, Map<MetricName, ? extends Metric>> metrics() {
    return instance.metrics();
  }

  @Override
  public OptionalLong undelivered() {
    return deliveries == null ? OptionalLong.empty() : OptionalLong.of(deliveries.waiting());
  }

  @Override
  public void close() {
    try (cluster;
        deliveries;
        instance) {
      if (results != null) {
        results.close();
      }
    }
  }
}
