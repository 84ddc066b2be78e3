package io.dicut.topology.internal.passes.instance;

import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.StateFolder;
import io.dicut.topology.internal.cluster.StreamsApp;
import io.dicut.topology.internal.config.SourceTopic;
import io.dicut.topology.internal.passes.phase.CursorClients;
import io.dicut.topology.internal.passes.phase.PassAssignment;
import io.dicut.topology.internal.passes.phase.PassSpec;
import io.dicut.topology.internal.passes.phase.PhaseTopology;
import io.dicut.topology.internal.process.Faults;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs one phase's Streams application, restarts it after a fault, and tells its tasks their pass.
 */
final class PhaseHost implements PassAssignment, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PhaseHost.class);
  private static final int MOST_FAULTS_IN_A_PASS = 4;
  private static final Duration RESTART = Duration.ofSeconds(1);
  private static final Duration RESTART_WHILE_IDLE = Duration.ofSeconds(30);

  private record Due(PassSpec spec, Set<Integer> partitions) {}

  private final Cluster cluster;
  private final StateFolder folder;
  private final String applicationId;
  private final SourceTopic topic;
  private final AtomicReference<@Nullable Throwable> fault = new AtomicReference<>();
  private volatile @Nullable Due due;
  private volatile @Nullable StreamsApp app;
  private Instant faultAt = Instant.MIN;
  private int faults;

  PhaseHost(Cluster cluster, StateFolder folder, String applicationId, SourceTopic topic) {
    this.cluster = cluster;
    this.folder = folder;
    this.applicationId = applicationId;
    this.topic = topic;
  }

  @Override
  public @Nullable PassSpec dueOn(int partition) {
    Due now = due;
    return now != null && now.partitions.contains(partition) ? now.spec : null;
  }

  SourceTopic topic() {
    return topic;
  }

  boolean isAssigned() {
    return due != null;
  }

  /** Assigns a pass to the tasks of some partitions. Null means that there is none to do. */
  void assign(@Nullable PassSpec spec, Set<Integer> partitions) {
    faults = spec == null ? 0 : faults;
    due = spec == null ? null : new Due(spec, partitions);
  }

  /** Starts the application if it is not running. Returns a fault that must fail the run. */
  Optional<Throwable> ensureRunning() {
    Throwable latest = fault.getAndSet(null);
    if (latest != null) {
      LOG.debug("The phase {} failed", applicationId, latest);
      close();
      faultAt = cluster.now();
      if (due != null && (!Faults.isTransient(latest) || ++faults >= MOST_FAULTS_IN_A_PASS)) {
        return Optional.of(latest);
      }
    }
    if (app == null
        && cluster.now().isAfter(faultAt.plus(due == null ? RESTART_WHILE_IDLE : RESTART))) {
      try {
        start();
      } catch (RuntimeException e) {
        fault.set(e);
      }
    }
    return Optional.empty();
  }

  void start() {
    cluster.maker().ensureChangelog(applicationId, topic.partitions());
    app =
        StreamsApp.start(
            PhaseTopology.standing(topic.name(), this, CursorClients.CURSORS),
            cluster.propertiesFor(topic.name()).phase(applicationId, topic.partitions()),
            folder,
            new CursorClients(),
            cause -> {
              fault.compareAndSet(null, cause);
              return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
            });
  }

  Map<MetricName, ? extends Metric> metrics() {
    StreamsApp running = app;
    return running == null ? Map.of() : running.metrics();
  }

  /** Stops the application, and keeps its state for a restart. */
  @Override
  public void close() {
    StreamsApp running = app;
    app = null;
    if (running != null) {
      running.close();
      fault.set(null);
    }
  }
}
