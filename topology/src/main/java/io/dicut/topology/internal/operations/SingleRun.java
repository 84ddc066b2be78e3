package io.dicut.topology.internal.operations;

import io.dicut.avro.RequestWithdrawn;
import io.dicut.avro.RunRequested;
import io.dicut.avro.RunResult;
import io.dicut.avro.RunStarted;
import io.dicut.serdes.internal.registry.RegistryException;
import io.dicut.sketch.Cut;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.internal.sweep.SpilledCut;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Janitor;
import io.dicut.topology.internal.cluster.ResultReader;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.Window;
import io.dicut.topology.internal.passes.control.CutFormat;
import io.dicut.topology.internal.passes.control.EndedRun;
import io.dicut.topology.internal.passes.instance.ControlView;
import io.dicut.topology.internal.passes.instance.Instance;
import io.dicut.topology.internal.passes.phase.PageInput;
import io.dicut.topology.internal.passes.phase.PartsReader;
import io.dicut.topology.internal.process.Faults;
import io.dicut.topology.internal.process.Shutdown;
import io.dicut.topology.internal.result.Outcome;
import io.dicut.topology.internal.result.Progress;
import io.dicut.topology.internal.result.Results;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Joins an application for one run, and returns that run's record from the results topic. */
public final class SingleRun {
  private static final Logger LOG = LoggerFactory.getLogger(SingleRun.class);
  private static final Duration TICK = Duration.ofMillis(20);

  private static final Duration CANCEL_TIMEOUT = Duration.ofSeconds(5);

  private final Cluster cluster;
  private final Instance instance;

  private SingleRun(Cluster cluster, Instance instance) {
    this.cluster = cluster;
    this.instance = instance;
  }

  /** Blocks until the run ends. An interrupt cancels it, unless other instances can finish it. */
  public static Outcome run(Settings settings, Consumer<Progress> progress) {
    RunSettings.check(settings);
    try (Cluster cluster = Cluster.connect(settings)) {
      EdgeTopics topic = cluster.topics().requireEdges(settings);
      Instance.prepare(cluster);
      try (ResultReader results = ResultReader.fromNow(cluster);
          Instance instance = Instance.start(cluster)) {
        instance.keepPhasesOn(topic);
        SingleRun run = new SingleRun(cluster, instance);
        EndedRun ended = null;
        while (ended == null) {
          ended = run.await(run.join(topic).orElseGet(run::request), progress);
        }
        return run.readBack(ended, results);
      }
    } catch (RuntimeException e) {
      throw Faults.explain(e, settings);
    }
  }

  /** Finds an unfinished run with the same settings and data, as one left behind by a crash. */
  private Optional<String> join(EdgeTopics topic) {
    Map<String, String> wanted = cluster.settings().sentWithRun();
    ControlView view = instance.view();
    return view.current()
        .map(Progress::run)
        // That run fixed its moving window when it started, perhaps long ago.
        .filter(run -> !Window.moves(cluster.settings()))
        .filter(
            run ->
                run.getSettings().equals(wanted)
                    && Window.isUnchanged(
                        run.getOffsets(),
                        cluster.topics().ranges(topic, IsolationLevel.READ_COMMITTED)))
        .filter(run -> run.getTopicId() == null || run.getTopicId().equals(topic.id()))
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
    cluster.send(new RunRequested(requestId, cluster.settings().sentWithRun()));
    return requestId;
  }

  /** Waits for the run to end. Returns null if another process made the request and withdrew it. */
  private @Nullable EndedRun await(String requestId, Consumer<Progress> progress) {
    Duration patience = cluster.settings().get(Catalog.STALL_TIMEOUT);
    Instant busyAt = cluster.now();
    boolean seen = false;
    try {
      while (true) {
        ControlView view = instance.view();
        Optional<EndedRun> ended = view.outcomeOf(requestId);
        if (ended.isPresent()) {
          return ended.get();
        }
        if (seen && !view.isOpen(requestId)) {
          return null;
        }
        seen = view.isOpen(requestId);
        // Only a coordinator can fail a stalled run, so the lack of one must be noticed here.
        busyAt = view.current().isPresent() ? cluster.now() : busyAt;
        if (cluster.now().isAfter(busyAt.plus(patience))) {
          throw new DicutException(
              "no coordinator has started the run in " + patience.toSeconds() + " s");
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

  /** Gives up on a cluster that takes no writes, where the coordinator cannot even fail the run. */
  private void watchCluster() {
    Optional<String> obstacle = instance.obstacle();
    if (obstacle.isPresent()) {
      throw new DicutException(obstacle.get());
    }
    Duration patience = cluster.settings().get(Catalog.STALL_TIMEOUT).plus(cluster.timeout());
    if (instance.unreachableFor().compareTo(patience) > 0) {
      cluster.ping();
    }
  }

  private void cancel(String requestId) {
    try {
      boolean alone = new Janitor(cluster).members(cluster.names().applicationId()).size() <= 1;
      if (alone || !instance.view().isRunning(requestId)) {
        cluster.send(new RequestWithdrawn(requestId));
        cluster.waitFor(
            CANCEL_TIMEOUT,
            () -> Optional.of(instance.view()).filter(view -> !view.isOpen(requestId)));
      }
    } catch (KafkaException | DicutException e) {
      LOG.warn("Cannot cancel the run: {}", e.getMessage());
    }
  }

  private Outcome readBack(EndedRun ended, ResultReader results) {
    Optional<Cut> cut =
        Optional.of(ended.cut())
            .filter(ByteBuffer::hasRemaining)
            .map(bytes -> CutFormat.decode(bytes, offset -> streamedCut(ended, offset)));
    // Long enough for a cluster to replace the leader of the results topic.
    Instant deadline = cluster.now().plus(cluster.timeout().multipliedBy(2));
    try {
      while (cluster.now().isBefore(deadline)) {
        for (RunResult result : results.poll(TICK)) {
          if (result.getRunId().equals(ended.result().getRunId())) {
            return new Outcome(result, cut);
          }
        }
      }
    } catch (RegistryException e) {
      LOG.warn("Cannot read the result: {}", e.getMessage());
    }
    // Another instance may have written it, with another registry or results topic.
    RunResult copy = RunResult.newBuilder(ended.result()).build();
    Warning unread =
        WarningCode.RESULT_UNREAD.warning(
            "this result is the control topic's copy; none could be read from "
                + cluster.names().resultsTopic());
    Results.warn(copy, List.of(unread), cluster.settings());
    return new Outcome(copy, cut);
  }

  private Cut streamedCut(EndedRun ended, long offset) {
    RunStarted run = new RunStarted();
    run.setRunId(ended.result().getRunId());
    run.setPartsFrom(offset);
    return PageInput.read(
        new PartsReader(cluster.settings(), cluster.clock()), run, offset, SpilledCut::read);
  }
}
