package io.dicut.topology.internal.operations;

import io.dicut.avro.RunResult;
import io.dicut.rows.internal.ends.ExcludedVertices;
import io.dicut.serdes.internal.registry.RegistryException;
import io.dicut.sketch.DicutException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.ResultReader;
import io.dicut.topology.internal.cluster.StateFolder;
import io.dicut.topology.internal.cluster.StreamsApp;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Exclusions;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.delivery.Deliveries;
import io.dicut.topology.internal.delivery.Webhook;
import io.dicut.topology.internal.live.LiveTopology;
import io.dicut.topology.internal.live.cut.ActiveTasks;
import io.dicut.topology.internal.live.cut.GraphTask;
import io.dicut.topology.internal.live.task.LiveSetup;
import io.dicut.topology.internal.live.task.StoredSettings;
import io.dicut.topology.internal.live.watch.ClusterObserver;
import io.dicut.topology.internal.live.watch.Lookout;
import io.dicut.topology.internal.process.Faults;
import io.dicut.topology.internal.process.Shutdown;
import io.dicut.topology.internal.result.Blindness;
import io.dicut.topology.internal.result.LiveResults;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One instance of the live topology on a cluster, and a reader of the results of all instances. */
public final class Watcher implements InstanceStatus, InstanceStatus.Live, AutoCloseable {

  private static final Logger LOG = LoggerFactory.getLogger(Watcher.class);
  private static final Duration POLL = Duration.ofMillis(500);

  // Of a hub only so many arcs are read that the stream does not stall.
  private static final int ARCS_LOOKED_AT = 200_000;

  private final Cluster cluster;
  private final ClusterObserver observer;
  private final LiveSetup setup;
  private final ActiveTasks tasks = new ActiveTasks();
  private final Lookout lookout;
  private final StateFolder folder;
  private final ResultReader results;
  private final @Nullable Deliveries deliveries;
  private final StreamsApp streams;
  private volatile @Nullable DicutException failure;
  private volatile boolean anyResult;
  private volatile boolean closing;

  private Watcher(Cluster cluster, Optional<String> address, Deque<AutoCloseable> opened) {
    this.cluster = cluster;
    Settings settings = cluster.settings();
    ExcludedVertices excluded = Exclusions.of(settings);
    observer = new ClusterObserver(cluster);
    opened.push(observer);
    setup = LiveSetup.of(Names.LIVE, settings, excluded, observer);
    lookout = new Lookout(settings, observer, tasks);
    folder = StateFolder.claim(settings);
    opened.push(folder);
    Names names = cluster.names();
    folder.delete(
        id ->
            !id.equals(names.liveId())
                && (id.equals(names.applicationId()) || names.generationOf(id).isPresent()));
    folder.requireOrigin(names.liveId(), observer.ownTopics().changelogIds());
    results = ResultReader.following(cluster);
    opened.push(results);
    deliveries = Deliveries.start(cluster, address.map(server -> "http://" + server + "/"));
    if (deliveries != null) {
      opened.push(deliveries);
    }
    Map<String, Object> properties = cluster.propertiesFor(settings.get(Catalog.TOPIC)).live();
    properties.putIfAbsent(
        "state.cleanup.dir.max.age.ms", observer.ownTopics().oldestTrustedState());
    address.ifPresent(
        server -> properties.putIfAbsent(StreamsConfig.APPLICATION_SERVER_CONFIG, server));
    streams =
        StreamsApp.start(
            LiveTopology.ofWatch(setup, cluster.registry(), tasks, cluster.clock()),
            properties,
            folder,
            null,
            this::onFault);
  }

  /**
   * Starts an instance.
   *
   * @param address the {@code HOST:PORT} at which others are told to ask it
   */
  public static Watcher start(Settings settings, Optional<String> address) {
    LiveSettings.check(settings);
    Webhook.check(settings);
    Deque<AutoCloseable> opened = new ArrayDeque<>(List.of(Cluster.connect(settings)));
    try {
      return new Watcher((Cluster) opened.element(), address, opened);
    } catch (RuntimeException e) {
      for (AutoCloseable part : opened) {
        try {
          part.close();
        } catch (Exception suppressed) {
          e.addSuppressed(suppressed);
        }
      }
      throw e;
    }
  }

  /** Returns what a user should know of how the topic is read, though it leaves no doubt. */
  public List<String> notes() {
    return observer.notes();
  }

  /**
   * Gives the results from before this instance started. It may take long, so call it from another
   * thread.
   *
   * @param superseded gets those that other settings or another generation made
   */
  public void recall(Consumer<RunResult> reader, Consumer<RunResult> superseded) {
    try (ResultReader earlier = ResultReader.fromStart(cluster)) {
      earlier.catchUp(
          result -> {
            if (StoredSettings.isOfSameRows(settings(), result.getSettings())) {
              anyResult = true;
              reader.accept(result);
            } else {
              superseded.accept(result);
            }
          });
    }
  }

  /**
   * Waits a moment for committed results.
   *
   * @throws DicutException if the instance has stopped working
   */
  public List<RunResult> newResults() {
    List<RunResult> found = List.of();
    try {
      found = results.poll(POLL);
    } catch (RegistryException e) {
      LOG.warn("Cannot read a result yet: {}", e.getMessage());
    }
    anyResult |=
        found.stream()
            .anyMatch(result -> StoredSettings.isOfSameRows(settings(), result.getSettings()));
    Optional<DicutException> stopped = failure();
    if (stopped.isPresent() && found.isEmpty()) {
      throw stopped.get();
    }
    return found;
  }

  @Override
  public Settings settings() {
    return cluster.settings();
  }

  @Override
  public Optional<String> obstacle() {
    Collection<GraphTask> active = tasks.all();
    boolean ready = active.isEmpty() ? anyResult : active.stream().allMatch(GraphTask::isReady);
    return failure()
        .map(Throwable::getMessage)
        .or(() -> blindness().map(Blindness::text))
        .or(
            () ->
                streams.isRunning()
                    ? observer.awaitedGeneration()
                    : Optional.of("joining its group, or restoring its stores"))
        .or(() -> ready ? Optional.empty() : Optional.of("catching up with the topic"));
  }

  @Override
  public Optional<Blindness> blindness() {
    return lookout.blindness();
  }

  @Override
  public Optional<DicutException> failure() {
    return Optional.ofNullable(failure).or(observer::failure);
  }

  @Override
  public OptionalLong undelivered() {
    return deliveries == null ? OptionalLong.empty() : OptionalLong.of(deliveries.waiting());
  }

  @Override
  public Map<String, Map<MetricName, ? extends Metric>> metrics() {
    return Map.of(LiveResults.REGIME, streams.metrics());
  }

  @Override
  public Optional<Live> live() {
    return Optional.of(this);
  }

  @Override
  public OptionalLong lag() {
    return tasks.all().stream().flatMapToLong(task -> task.lag().stream()).max();
  }

  @Override
  public List<byte[]> names(String graph, int most) {
    try {
      GraphTask task = tasks.find(setup.shardOf(graph)).orElse(null);
      return task == null
          ? List.of()
          : task.ask(graph, cut -> Optional.of(cut.names(most))).orElse(List.of());
    } catch (DicutException e) {
      return List.of();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return List.of();
    }
  }

  @Override
  public Lookup lookUp(String graph, String name, int shown) {
    int partition = setup.shardOf(graph);
    GraphTask task = tasks.find(partition).orElse(null);
    if (task == null) {
      return streams.isRunning()
          ? new Lookup.Elsewhere(streams.hostOf(Names.LIVE + Names.GRAPHS, partition))
          : new Lookup.Unavailable("the instances are sharing out the graphs");
    }
    try {
      return task.ask(graph, cut -> cut.lookUp(name, shown, ARCS_LOOKED_AT))
          .<Lookup>map(Lookup.Found::new)
          .orElseGet(Lookup.Unknown::new);
    } catch (DicutException e) {
      return new Lookup.Unavailable(String.valueOf(e.getMessage()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return new Lookup.Unavailable("the instance is stopping");
    }
  }

  @Override
  public void close() {
    closing = true;
    try (cluster;
        observer;
        folder;
        results;
        deliveries) {
      Shutdown.uninterrupted(streams::close);
    }
  }

  /** An outage of the brokers or the registry is waited out. A bad record or a refusal is not. */
  private StreamThreadExceptionResponse onFault(Throwable fault) {
    DicutException explained = Faults.explain(fault, settings());
    Throwable root = Faults.chain(fault).get(Faults.chain(fault).size() - 1);
    if (Faults.isTransient(fault)
        && (root instanceof KafkaException
            || Faults.followsTimedOutCommit(root)
            || root instanceof IOException
            || Faults.chain(fault).stream().anyMatch(RegistryException.class::isInstance))) {
      LOG.warn("Starting the stream thread again: {}", explained.getMessage());
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    LOG.debug("The live topology has stopped", fault);
    failure = explained;
    // A thread that dies stays in its group until its session ends, unless it is closed meanwhile.
    for (int waits = 0; waits < 50 && !closing; waits++) {
      LockSupport.parkNanos(POLL.toNanos() / 5);
    }
    LockSupport.parkNanos(POLL.toNanos() / 2);
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }
}
