package io.dicut.topology.internal.instance;

import io.dicut.avro.FailureReported;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.CursorClients;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.control.ActiveRun;
import io.dicut.topology.internal.control.ControlState;
import io.dicut.topology.internal.control.Messages;
import io.dicut.topology.internal.phase.Phase;
import io.dicut.topology.internal.process.Faults;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the phase that the control log asks for running, and no other. Nothing else starts one. */
final class PhaseRunner implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PhaseRunner.class);

  private final Cluster cluster;
  private final StateFolder folder;
  private final AtomicReference<@Nullable FailureReported> unreported = new AtomicReference<>();
  private boolean followed;
  private @Nullable String phaseId;
  private volatile @Nullable StreamsApp app;

  PhaseRunner(Cluster cluster, StateFolder folder) {
    this.cluster = cluster;
    this.folder = folder;
  }

  void follow(ControlState state) {
    ActiveRun run = state.active().filter(ActiveRun::isScanning).orElse(null);
    String due = run == null ? null : cluster.names().phase(run.started().getRunId(), run.pass());
    if (!followed || !Objects.equals(due, phaseId)) {
      followed = true;
      close();
      folder.delete(name -> !name.equals(due) && cluster.names().runNumber(name).isPresent());
      unreported.set(null);
      phaseId = due;
      if (run != null) {
        start(run);
      }
    }
    report();
  }

  Map<MetricName, ? extends Metric> metrics() {
    StreamsApp running = app;
    return running == null ? Map.of() : running.metrics();
  }

  /** Stops the phase, and keeps its state for a restart. */
  @Override
  public void close() {
    StreamsApp running = app;
    app = null;
    if (running != null) {
      running.close();
    }
  }

  private void start(ActiveRun run) {
    String runId = run.started().getRunId();
    LOG.info("Starting pass {} of run {}", run.pass(), runId);
    try {
      Phase phase =
          Phase.of(cluster.settings(), cluster.registry(), run.started(), run.pass(), run.plan());
      app =
          StreamsApp.start(
              phase.topology(CursorClients.CURSORS),
              cluster.properties().phase(phase.applicationId(), run.started().getOffsets().size()),
              folder,
              fault -> {
                failed(runId, fault, phase.settings());
                return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
              });
    } catch (RuntimeException e) {
      failed(runId, e, cluster.settings());
    }
  }

  private void failed(String runId, Throwable fault, Settings settings) {
    LOG.debug("A phase of run {} failed", runId, fault);
    unreported.compareAndSet(null, Messages.failure(runId, Faults.explain(fault, settings)));
  }

  private void report() {
    FailureReported failure = unreported.getAndSet(null);
    if (failure != null) {
      try {
        cluster.send(failure);
      } catch (KafkaException e) {
        LOG.warn("Cannot report a failure yet: {}", e.getMessage());
        unreported.compareAndSet(null, failure);
      }
    }
  }
}
