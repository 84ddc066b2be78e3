package io.dicut.topology.internal.operations;

import io.dicut.avro.RunRequested;
import io.dicut.avro.RunResult;
import io.dicut.sketch.DicutException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Janitor;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.passes.control.EndedRun;
import io.dicut.topology.internal.passes.instance.ControlReader;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;

/** Asks an application's instances for a run with their own settings. */
public final class Trigger {
  // Longer than a session timeout, so that a restart or a rebalance does not end the wait.
  private static final Duration LOOK_PERIOD = Duration.ofSeconds(20);

  private Trigger() {}

  /** Requests a run. Returns whether any instance is running to do it. */
  public static boolean ask(Settings settings) {
    try (Cluster cluster = Cluster.connect(settings)) {
      cluster.send(request(cluster));
      return isAnyoneLive(cluster);
    }
  }

  /** Asks, and returns the run's result, completed or failed. */
  public static RunResult askAndWait(Settings settings) {
    try (Cluster cluster = Cluster.connect(settings)) {
      return await(cluster, request(cluster));
    }
  }

  private static RunRequested request(Cluster cluster) {
    cluster.topics().requireApplicationTopic(cluster.names().controlTopic());
    cluster.topics().refuseForeignControlTopic();
    return new RunRequested(UUID.randomUUID().toString(), null);
  }

  private static RunResult await(Cluster cluster, RunRequested request) {
    try (ControlReader control = ControlReader.caughtUp(cluster)) {
      cluster.send(request);
      Instant lookAt = cluster.now().plus(LOOK_PERIOD);
      while (true) {
        control.poll();
        Optional<EndedRun> ended = control.view().outcomeOf(request.getRequestId());
        if (ended.isPresent()) {
          return ended.get().result();
        }
        if (cluster.now().isAfter(lookAt)) {
          if (!isAnyoneLive(cluster)) {
            throw new DicutException("no instance is live; the run starts when one is");
          }
          lookAt = cluster.now().plus(LOOK_PERIOD);
        }
      }
    }
  }

  private static boolean isAnyoneLive(Cluster cluster) {
    return !new Janitor(cluster).members(cluster.names().applicationId()).isEmpty();
  }
}
