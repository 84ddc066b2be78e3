package io.dicut.topology.internal.passes.instance;

import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Janitor;
import io.dicut.topology.internal.process.Faults;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicDeletionDisabledException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Deletes what ended runs no longer need. Every instance does it, since any of them may die. */
final class Housekeeper {
  private static final Logger LOG = LoggerFactory.getLogger(Housekeeper.class);
  private static final Duration FIRST_RETRY = Duration.ofSeconds(1);
  private static final Duration LONGEST_RETRY = Duration.ofMinutes(5);

  private final Cluster cluster;
  private final Janitor janitor;
  private final Set<String> forbidden = new HashSet<>();
  private long cleanedUpTo = -1;
  private Instant retryAt = Instant.MIN;
  private Duration backoff = FIRST_RETRY;

  Housekeeper(Cluster cluster) {
    this.cluster = cluster;
    this.janitor = new Janitor(cluster);
  }

  synchronized void follow(ControlView view) {
    if (cluster.now().isBefore(retryAt)) {
      return;
    }
    try {
      cleanUp(view);
      backoff = FIRST_RETRY;
    } catch (RuntimeException e) {
      // The first failure is usually a race with another instance that is cleaning up.
      if (!backoff.equals(FIRST_RETRY)) {
        warn(e);
      }
      retryAt = cluster.now().plus(backoff);
      backoff = backoff.compareTo(LONGEST_RETRY) < 0 ? backoff.multipliedBy(2) : backoff;
    }
  }

  /** Cleans up a last time, and deletes the groups that are now empty, which would show a lag. */
  synchronized void leave(ControlView view, List<String> groups) {
    try {
      cleanUp(view);
      ifAllowed("groups", () -> groups.forEach(janitor::deleteGroupIfEmpty));
    } catch (RuntimeException e) {
      warn(e);
    }
  }

  private void cleanUp(ControlView view) {
    if (view.lastEndedNumber() > cleanedUpTo) {
      ifAllowed(
          "old control messages",
          () -> janitor.trim(cluster.names().controlTopic(), view.keepFrom()));
      ifAllowed(
          "old sketch parts",
          () -> janitor.trim(cluster.names().partsTopic(), view.keepPartsFrom()));
      ifAllowed("what release 0.1.0 left", () -> janitor.deleteOldRuns(view.lastEndedNumber()));
      cleanedUpTo = view.lastEndedNumber();
    }
  }

  /** An operator may withhold the right to delete, and leave the topics to their retention. */
  private void ifAllowed(String what, Runnable deletion) {
    try {
      if (!forbidden.contains(what)) {
        deletion.run();
      }
    } catch (AuthorizationException
        | TopicDeletionDisabledException
        | PolicyViolationException
        | UnsupportedVersionException e) {
      LOG.info("The cluster does not let this instance delete {}: {}", what, e.getMessage());
      forbidden.add(what);
    }
  }

  private void warn(RuntimeException fault) {
    if (!Thread.currentThread().isInterrupted()) {
      LOG.warn(
          "Cannot clear up after a run: {}",
          Faults.explain(fault, cluster.settings()).getMessage());
    }
  }
}
