package io.dicut.topology.internal.passes.instance;

import io.dicut.avro.FailureReported;
import io.dicut.avro.RunStarted;
import io.dicut.sketch.DicutException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Diagnosis;
import io.dicut.topology.internal.result.Progress;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Detects faults that Kafka's clients would ignore or retry for ever. For one thread. */
final class Watchdog {
  private static final Logger LOG = LoggerFactory.getLogger(Watchdog.class);
  private static final Duration CONTROL_PERIOD = Duration.ofSeconds(5);
  private static final Duration SNAPSHOT_PERIOD = Duration.ofSeconds(1);
  // How long a run may be silent. A cluster replaces a dead broker within this time.
  private static final Duration SILENCE = Duration.ofSeconds(20);
  private static final Duration LASTING = Duration.ofSeconds(12);

  private final Cluster cluster;
  private final String controlId;
  private Instant controlSeenAt;
  private Instant snapshotSeenAt;
  private Instant obstructedAt = Instant.MAX;
  private String reportedRun = "";
  private volatile Instant progressAt;
  private volatile Instant reachedAt;
  private volatile @Nullable String obstacle;

  Watchdog(Cluster cluster) {
    this.cluster = cluster;
    controlSeenAt = snapshotSeenAt = progressAt = reachedAt = cluster.now();
    controlId = cluster.topics().require(cluster.names().controlTopic()).id();
  }

  /** Records that the control topic has advanced. Any thread may call it. */
  void noteProgress() {
    progressAt = cluster.now();
    obstacle = null;
  }

  /** Returns why the cluster cannot do the pending work, if that has lasted a while. */
  Optional<String> obstacle() {
    return Optional.ofNullable(obstacle);
  }

  /** Returns how long no broker has answered. */
  Duration unreachableFor() {
    return Duration.between(reachedAt, cluster.now());
  }

  /** Does the checks that are due, and throws if the instance cannot go on. */
  void check(ControlView view) {
    try {
      if (cluster.now().isAfter(controlSeenAt.plus(CONTROL_PERIOD))) {
        controlSeenAt = cluster.now();
        requireControlTopic();
        reachedAt = cluster.now();
      }
      if (cluster.now().isAfter(snapshotSeenAt.plus(SNAPSHOT_PERIOD))) {
        snapshotSeenAt = cluster.now();
        view.current().map(Progress::run).ifPresent(this::checkSnapshot);
      }
      diagnose(view);
    } catch (TimeoutException e) {
      LOG.warn("No broker answers; waiting for the cluster to come back");
      noteProgress();
    }
  }

  void requireControlTopic() {
    String control = cluster.names().controlTopic();
    Optional<String> fate = cluster.topics().replacement(control, controlId);
    if (fate.isPresent()) {
      throw new ControlLost(
          "the control topic %s %s, and with it the record of the runs; start dicut again"
              .formatted(control, fate.get()));
    }
  }

  private void checkSnapshot(RunStarted run) {
    Optional<String> fate =
        run.getRunId().equals(reportedRun) ? Optional.empty() : cluster.topics().replacement(run);
    if (fate.isPresent()) {
      cluster.send(new FailureReported(run.getRunId(), fate.get(), false));
      reportedRun = run.getRunId();
    }
  }

  private void diagnose(ControlView view) {
    if (view.isIdle()) {
      noteProgress();
    }
    Instant lastProgress = progressAt;
    Optional<String> found =
        cluster.now().isBefore(lastProgress.plus(SILENCE))
            ? Optional.empty()
            : new Diagnosis(cluster).find();
    if (found.isEmpty() && cluster.now().isAfter(lastProgress.plus(SILENCE))) {
      // A long merge is silent too, so wait a while before the next diagnosis.
      progressAt = cluster.now().minus(SILENCE.dividedBy(2));
    }
    obstructedAt =
        found.isEmpty() ? Instant.MAX : Collections.min(List.of(obstructedAt, cluster.now()));
    obstacle =
        found
            .filter(
                cause ->
                    lastProgress.equals(progressAt)
                        && cluster.now().isAfter(obstructedAt.plus(LASTING)))
            .orElse(null);
  }

  /** The control topic is gone. Waiting cannot help, so the instance stops. */
  static final class ControlLost extends DicutException {
    private static final long serialVersionUID = 1L;

    ControlLost(String message) {
      super(message);
    }
  }
}
