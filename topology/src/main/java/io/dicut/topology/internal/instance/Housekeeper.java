package io.dicut.topology.internal.instance;

import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Janitor;
import io.dicut.topology.internal.process.Faults;
import java.time.Duration;
import java.time.Instant;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Clears up after ended passes and runs. Every instance does, since any other may have died first.
 */
final class Housekeeper {
  private static final Logger LOG = LoggerFactory.getLogger(Housekeeper.class);
  private static final Duration FIRST_RETRY = Duration.ofSeconds(1);
  private static final Duration LONGEST_RETRY = Duration.ofMinutes(5);

  private final Cluster cluster;
  private final Janitor janitor;
  private String sweptPhase = "";
  private long sweptNumber = -1;
  private Instant retryAt = Instant.MIN;
  private Duration backoff = FIRST_RETRY;

  Housekeeper(Cluster cluster) {
    this.cluster = cluster;
    this.janitor = new Janitor(cluster);
  }

  void follow(View view) {
    if (Instant.now().isBefore(retryAt)) {
      return;
    }
    try {
      sweep(view);
      backoff = FIRST_RETRY;
    } catch (RuntimeException e) {
      // The first failure is usually a race with another instance's sweep.
      if (!backoff.equals(FIRST_RETRY)) {
        warn(e);
      }
      retryAt = Instant.now().plus(backoff);
      backoff = backoff.compareTo(LONGEST_RETRY) < 0 ? backoff.multipliedBy(2) : backoff;
    }
  }

  /** Sweeps a last time, and removes the coordinator's group if this was its last member. */
  void leave(View view) {
    try {
      janitor.deleteGroupIfEmpty(cluster.names().applicationId());
      sweep(view);
    } catch (RuntimeException e) {
      warn(e);
    }
  }

  private void sweep(View view) {
    String merged =
        view.current()
            .filter(run -> run.pass() > 1)
            .map(run -> cluster.names().phase(run.run().getRunId(), run.pass() - 1))
            .orElse(sweptPhase);
    if (!merged.equals(sweptPhase)) {
      janitor.sweepPhase(merged);
      sweptPhase = merged;
    }
    if (view.lastEndedNumber() > sweptNumber) {
      janitor.sweepRuns(view.lastEndedNumber());
      if (view.keepFrom() > 0) {
        janitor.trimControlTopic(view.keepFrom());
      }
      sweptNumber = view.lastEndedNumber();
    }
  }

  private void warn(RuntimeException fault) {
    LOG.warn(
        "Cannot clear up after a run: {}", Faults.explain(fault, cluster.settings()).getMessage());
  }
}
