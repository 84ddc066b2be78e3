package io.dicut.topology.internal.instance;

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

/**
 * Looks for the faults that Kafka's clients would pass over in silence, or retry for ever. For one
 * thread.
 */
final class Watchdog {
  private static final Logger LOG = LoggerFactory.getLogger(Watchdog.class);
  private static final Duration CONTROL_PERIOD = Duration.ofSeconds(5);
  private static final Duration SNAPSHOT_PERIOD = Duration.ofSeconds(1);
  // A cluster replaces a dead broker within this time, and work goes on by itself.
  private static final Duration SILENCE = Duration.ofSeconds(20);
  private static final Duration LASTING = Duration.ofSeconds(12);

  private final Cluster cluster;
  private final String controlId;
  private Instant controlSeenAt;
  private Instant snapshotSeenAt;
  private Instant obstructedAt = Instant.MAX;
  private String reportedRun = "";
  private volatile Instant newsAt;
  private volatile Instant reachedAt;
  private volatile @Nullable String obstacle;

  Watchdog(Cluster cluster) {
    this.cluster = cluster;
    controlSeenAt = snapshotSeenAt = newsAt = reachedAt = cluster.now();
    controlId = cluster.topics().require(cluster.names().controlTopic()).id();
  }

  /** Notes that the control log has moved. Any thread may call it. */
  void heardNews() {
    newsAt = cluster.now();
    obstacle = null;
  }

  /** Returns what has been keeping the cluster from the work that is due. */
  Optional<String> obstacle() {
    return Optional.ofNullable(obstacle);
  }

  /** Returns how long no broker has answered. */
  Duration unreachableFor() {
    return Duration.between(reachedAt, cluster.now());
  }

  /** Does the checks that are due, and throws if the instance cannot go on. */
  void look(ControlView view) {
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
      heardNews();
    }
  }

  void requireControlTopic() {
    String control = cluster.names().controlTopic();
    cluster
        .topics()
        .replacement(control, controlId)
        .ifPresent(
            fate -> {
              throw new ControlLost(
                  "the control topic "
                      + control
                      + " "
                      + fate
                      + ", and with it the record of the runs; start dicut again");
            });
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
      heardNews();
    }
    Instant lastNews = newsAt;
    Optional<String> found =
        cluster.now().isBefore(lastNews.plus(SILENCE))
            ? Optional.empty()
            : new Diagnosis(cluster).find();
    if (found.isEmpty() && cluster.now().isAfter(lastNews.plus(SILENCE))) {
      // A long merge is silent too, and need not be looked into all the time.
      newsAt = cluster.now().minus(SILENCE.dividedBy(2));
    }
    obstructedAt =
        found.isEmpty() ? Instant.MAX : Collections.min(List.of(obstructedAt, cluster.now()));
    obstacle =
        found
            .filter(
                cause ->
                    lastNews.equals(newsAt) && cluster.now().isAfter(obstructedAt.plus(LASTING)))
            .orElse(null);
  }

  /** The one fault that no waiting can mend. */
  static final class ControlLost extends DicutException {
    private static final long serialVersionUID = 1L;

    ControlLost(String message) {
      super(message);
    }
  }
}
