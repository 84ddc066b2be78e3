package io.dicut.topology.internal.instance;

import io.dicut.avro.FailureReported;
import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunRequested;
import io.dicut.avro.RunResult;
import io.dicut.avro.RunStarted;
import io.dicut.sketch.Cut;
import io.dicut.sketch.DicutException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Faults;
import io.dicut.topology.internal.cluster.Janitor;
import io.dicut.topology.internal.cluster.ResultReader;
import io.dicut.topology.internal.cluster.Shutdown;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.control.CutFormat;
import io.dicut.topology.internal.control.EndedRun;
import io.dicut.topology.internal.result.Results;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Joins an application for the length of one run, and hands back what the results topic got. */
public final class SingleRun {
  private static final Logger LOG = LoggerFactory.getLogger(SingleRun.class);
  private static final Duration TICK = Duration.ofMillis(20);
  private static final Duration PING_PERIOD = Duration.ofSeconds(10);
  private static final Duration CANCEL_TIMEOUT = Duration.ofSeconds(5);

  /** A run's result, completed or failed, and its cut if that was asked for. */
  public record Outcome(RunResult result, Optional<Cut> cut) {}

  private final Cluster cluster;
  private final Instance instance;
  private Instant reachedAt = Instant.now();
  private Instant pingedAt = Instant.now();

  private SingleRun(Cluster cluster, Instance instance) {
    this.cluster = cluster;
    this.instance = instance;
  }

  /** Blocks until the run ends. An interrupt cancels it, unless other instances can finish it. */
  public static Outcome run(Settings settings, Consumer<View.Progress> progress) {
    RunSettings.check(settings);
    try (Cluster cluster = Cluster.connect(settings)) {
      List<OffsetRange> offsets = cluster.topics().committedRanges(settings.get(Catalog.TOPIC));
      cluster.topics().ensureApplication();
      try (ResultReader results = ResultReader.fromNow(cluster);
          Instance instance = Instance.start(cluster)) {
        SingleRun run = new SingleRun(cluster, instance);
        String requestId = run.join(offsets).orElseGet(run::request);
        return run.readBack(run.await(requestId, progress), results);
      }
    } catch (RuntimeException e) {
      throw Faults.explain(e, settings);
    }
  }

  /** Finds an unfinished run that will give the very answer asked for, as after a crash. */
  private Optional<String> join(List<OffsetRange> offsets) {
    Map<String, String> wanted = cluster.settings().travelling();
    View view = instance.view();
    return view.current()
        .map(View.Progress::run)
        .filter(run -> run.getSettings().equals(wanted) && run.getOffsets().equals(offsets))
        .map(RunStarted::getRequestId)
        .or(
            () ->
                view.pending().stream()
                    .filter(request -> wanted.equals(request.getSettings()))
                    .map(RunRequested::getRequestId)
                    .findFirst());
  }

  private String request() {
    String requestId = UUID.randomUUID().toString();
    cluster.send(new RunRequested(requestId, cluster.settings().travelling()));
    return requestId;
  }

  private EndedRun await(String requestId, Consumer<View.Progress> progress) {
    try {
      while (true) {
        View view = instance.view();
        Optional<EndedRun> ended = view.outcomeOf(requestId);
        if (ended.isPresent()) {
          return ended.get();
        }
        Optional<DicutException> failure = instance.failure();
        if (failure.isPresent()) {
          throw failure.get();
        }
        view.current().ifPresent(progress);
        watchCluster();
        Thread.sleep(TICK.toMillis());
      }
    } catch (InterruptedException e) {
      throw Faults.interrupted(e);
    } finally {
      if (Thread.currentThread().isInterrupted()) {
        Shutdown.uninterrupted(() -> cancel(requestId));
      }
    }
  }

  /**
   * With no broker the coordinator cannot even fail the run, so this process must give up itself.
   */
  private void watchCluster() {
    if (Instant.now().isBefore(pingedAt.plus(PING_PERIOD))) {
      return;
    }
    try {
      cluster.ping();
      reachedAt = Instant.now();
    } catch (TimeoutException e) {
      if (Instant.now().isAfter(reachedAt.plus(cluster.settings().get(Catalog.STALL_TIMEOUT)))) {
        throw e;
      }
      LOG.warn("No broker answers; waiting for the cluster to come back");
    }
    pingedAt = Instant.now();
  }

  private void cancel(String requestId) {
    try {
      if (new Janitor(cluster).members(cluster.names().applicationId()) > 1) {
        return;
      }
      Instant deadline = Instant.now().plus(CANCEL_TIMEOUT);
      boolean sent = false;
      while (instance.view().outcomeOf(requestId).isEmpty() && Instant.now().isBefore(deadline)) {
        RunStarted run = instance.view().current().map(View.Progress::run).orElse(null);
        if (!sent && run != null && run.getRequestId().equals(requestId)) {
          cluster.send(new FailureReported(run.getRunId(), "the run was cancelled", false));
          sent = true;
        }
        LockSupport.parkNanos(TICK.toNanos());
      }
    } catch (KafkaException e) {
      LOG.warn("Cannot cancel the run: {}", e.getMessage());
    }
  }

  private Outcome readBack(EndedRun ended, ResultReader results) {
    boolean hasCut = Results.isCompleted(ended.result()) && ended.cut().hasRemaining();
    Optional<Cut> cut = hasCut ? Optional.of(CutFormat.decode(ended.cut())) : Optional.empty();
    Instant deadline = Instant.now().plus(cluster.settings().get(Catalog.STALL_TIMEOUT));
    while (Instant.now().isBefore(deadline)) {
      for (RunResult result : results.poll(TICK)) {
        if (result.getRunId().equals(ended.result().getRunId())) {
          return new Outcome(result, cut);
        }
      }
    }
    throw new DicutException(
        "run "
            + ended.result().getRunId()
            + " ended, but its result cannot be read from "
            + cluster.names().resultsTopic());
  }
}
