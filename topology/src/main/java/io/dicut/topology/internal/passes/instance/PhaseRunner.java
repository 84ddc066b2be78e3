package io.dicut.topology.internal.passes.instance;

import io.dicut.avro.FailureReported;
import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunStarted;
import io.dicut.sketch.DicutException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.StateFolder;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.SourceTopic;
import io.dicut.topology.internal.passes.control.ActiveRun;
import io.dicut.topology.internal.passes.control.ControlState;
import io.dicut.topology.internal.passes.phase.PartsReader;
import io.dicut.topology.internal.passes.phase.PassSpec;
import io.dicut.topology.internal.process.Faults;
import io.dicut.topology.internal.wire.Messages;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps two phases running on each of this instance's own topics, and two on each of the latest
 * run's. It assigns them the pass that the control topic asks for. Nothing else starts a pass.
 */
final class PhaseRunner implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PhaseRunner.class);

  private final Cluster cluster;
  private final Names names;
  private final StateFolder folder;
  private final Map<String, PhaseHost> hosts = new ConcurrentSkipListMap<>();
  private volatile List<SourceTopic> own = List.of();
  private List<SourceTopic> latest = List.of();
  private @Nullable PassSpec spec;
  private @Nullable PassSpec previousSpec;
  private @Nullable FailureReported unreported;
  private String passName = "";

  PhaseRunner(Cluster cluster, StateFolder folder) {
    this.cluster = cluster;
    this.folder = folder;
    names = cluster.names();
  }

  /** Sets this instance's own topic. Any thread may call it. */
  void keepPhasesOn(EdgeTopics topics) {
    own = topics.all();
  }

  /** Starts, stops and assigns phases to match the state, which may have {@code changed}. */
  void follow(ControlState state, boolean changed) {
    ActiveRun run = state.active().orElse(null);
    previousSpec = run == null ? null : previousSpec;
    latest = run == null ? latest : EdgeTopics.of(run.started()).all();
    Map<String, SourceTopic> wanted = wanted(run);
    for (Map.Entry<String, PhaseHost> host : Map.copyOf(hosts).entrySet()) {
      if (!host.getValue().topic().equals(wanted.get(host.getKey()))) {
        hosts.remove(host.getKey());
        host.getValue().close();
        folder.delete(host.getKey()::equals);
      }
    }
    boolean added = false;
    for (Map.Entry<String, SourceTopic> phaseId : wanted.entrySet()) {
      added |= !hosts.containsKey(phaseId.getKey());
      hosts.computeIfAbsent(
          phaseId.getKey(), id -> new PhaseHost(cluster, folder, id, phaseId.getValue()));
    }
    if (changed || added) {
      assign(run != null && run.isScanning() ? run : null);
    }
    if (added) {
      folder.delete(name -> names.isInternal(name) && !wanted.containsKey(name));
    }
    for (PhaseHost host : hosts.values()) {
      host.ensureRunning().ifPresent(fault -> failed(Objects.requireNonNull(run).started(), fault));
    }
    report();
  }

  /** Returns the metrics of the phase that has a pass, or else of the first. */
  Map<MetricName, ? extends Metric> metrics() {
    return Stream.concat(
            hosts.values().stream().filter(PhaseHost::isAssigned), hosts.values().stream())
        .findFirst()
        .<Map<MetricName, ? extends Metric>>map(PhaseHost::metrics)
        .orElse(Map.of());
  }

  List<String> groups() {
    return List.copyOf(hosts.keySet());
  }

  /** Stops the phases in parallel, since each waits for its threads. */
  @Override
  public void close() {
    hosts.values().stream()
        .map(
            host ->
                CompletableFuture.runAsync(
                    host::close, task -> new Thread(task, "dicut-closing").start()))
        .toList()
        .forEach(CompletableFuture::join);
  }

  private Map<String, SourceTopic> wanted(@Nullable ActiveRun run) {
    Map<String, SourceTopic> wanted = new HashMap<>();
    List<SourceTopic> mine = own;
    // If a topic was recreated or has grown, its old phases are needed only during a run.
    if (run == null) {
      latest =
          latest.stream()
              .filter(topic -> mine.stream().map(SourceTopic::name).noneMatch(topic.name()::equals))
              .toList();
    }
    if (run != null && Names.isFromFirstRelease(run.started())) {
      wanted.put(names.phase(run.started(), run.pass()), SourceTopic.of(run.started()));
      latest = List.of();
    }
    for (SourceTopic topic : Stream.concat(mine.stream(), latest.stream()).toList()) {
      wanted.put(names.phase(topic, 1), topic);
      wanted.put(names.phase(topic, 2), topic);
    }
    return wanted;
  }

  private void assign(@Nullable ActiveRun run) {
    String due = run == null ? "" : "pass " + run.pass() + " of run " + run.started().getRunId();
    if (!due.equals(passName)) {
      passName = due;
      spec = null;
      unreported = null;
      if (run != null) {
        LOG.info("Starting {}", due);
        try {
          spec =
              PassSpec.of(
                  cluster.settings(),
                  cluster.registry(),
                  run.started(),
                  run.pass(),
                  run.plan(),
                  new PartsReader(cluster.settings(), cluster.clock()),
                  previousSpec);
          previousSpec = spec;
        } catch (RuntimeException e) {
          failed(run.started(), e);
        }
      }
    }
    Map<String, Set<Integer>> unended = run == null ? Map.of() : unendedByPhase(run);
    hosts.forEach(
        (id, host) ->
            host.assign(unended.containsKey(id) ? spec : null, unended.getOrDefault(id, Set.of())));
  }

  /** Returns the partitions that each phase of the current pass has yet to end. */
  private Map<String, Set<Integer>> unendedByPhase(ActiveRun run) {
    Map<String, Set<Integer>> byPhase = new HashMap<>();
    Set<Integer> unended = run.unended();
    int index = 0;
    for (RunStarted ofTopic : EdgeTopics.byTopic(run.started())) {
      Set<Integer> partitions = new HashSet<>();
      for (OffsetRange range : ofTopic.getOffsets()) {
        if (unended.contains(index++)) {
          partitions.add(range.getPartition());
        }
      }
      byPhase.put(names.phase(ofTopic, run.pass()), partitions);
    }
    return byPhase;
  }

  private void failed(RunStarted run, Throwable fault) {
    LOG.debug("A phase of run {} failed", run.getRunId(), fault);
    unreported = Messages.failure(run.getRunId(), Faults.explain(fault, cluster.settings()));
  }

  private void report() {
    if (unreported != null) {
      try {
        cluster.send(unreported);
        unreported = null;
      } catch (KafkaException | DicutException e) {
        LOG.warn("Cannot report a failure yet: {}", e.getMessage());
      }
    }
  }
}
