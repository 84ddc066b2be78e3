package io.dicut.topology.internal.passes.instance;

import io.dicut.avro.RunResult;
import io.dicut.serdes.internal.edges.EdgeDecoder;
import io.dicut.serdes.internal.records.RecordFormat;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Janitor;
import io.dicut.topology.internal.cluster.StateFolder;
import io.dicut.topology.internal.cluster.StreamsApp;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.passes.coordinator.ClusterCoordinatorIo;
import io.dicut.topology.internal.passes.coordinator.Coordinator;
import io.dicut.topology.internal.passes.phase.CursorClients;
import io.dicut.topology.internal.process.Faults;
import io.dicut.topology.internal.process.Shutdown;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One process of an application. It follows the control topic, works on its share of each pass, and
 * becomes the coordinator if the consumer group gives it the control partition.
 */
public final class Instance implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Instance.class);
  private static final int MOST_RESTARTS_PER_RUN = 10;
  private static final Duration WATCH_PERIOD = Duration.ofMillis(250);
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(30);

  private final Cluster cluster;
  private final StateFolder folder;
  private final ControlReader control;
  private final PhaseRunner phases;
  private final Housekeeper housekeeper;
  private final Watchdog watchdog;
  private final StreamsApp coordinator;

  private final List<Thread> backgroundTasks;
  private final Thread follower = new Thread(this::follow, "dicut-follower");
  private final AtomicReference<@Nullable DicutException> fatal = new AtomicReference<>();
  private final AtomicInteger restarts = new AtomicInteger();
  private volatile ControlView view;
  private volatile boolean stopping;

  private Instance(Cluster cluster, StateFolder folder, ControlReader control) {
    this.cluster = cluster;
    this.folder = folder;
    this.control = control;
    view = control.view();
    phases = new PhaseRunner(cluster, folder);
    housekeeper = new Housekeeper(cluster);
    watchdog = new Watchdog(cluster);
    backgroundTasks =
        List.of(
            backgroundTask("dicut-watchdog", watchdog::check),
            backgroundTask("dicut-housekeeper", housekeeper::follow));
    RecordFormat<RunResult> results = cluster.resultFormat();
    results.prepare();
    Coordinator role =
        new Coordinator(
            cluster.settings(),
            new ClusterCoordinatorIo(cluster.settings(), cluster),
            results,
            Coordinator.IN_BACKGROUND);
    coordinator =
        StreamsApp.start(
            role.topology(CursorClients.CURSORS),
            cluster.properties().coordinator(),
            folder,
            new CursorClients(),
            this::onCoordinatorFault);
  }

  /**
   * Joins an application after {@link #prepare}. The caller closes the instance, then the cluster.
   */
  public static Instance start(Cluster cluster) {
    Settings settings = cluster.settings();
    StateFolder folder = StateFolder.claim(settings);
    ControlReader control = null;
    try {
      // Build a decoder now, so that a bad field path or serde class fails before any run.
      new EdgeDecoder(
              EdgeTopics.names(settings).get(0), RunSettings.decoding(settings), cluster.registry())
          .close();
      control = ControlReader.caughtUp(cluster);
      Instance instance = new Instance(cluster, folder, control);
      instance.follower.start();
      instance.backgroundTasks.forEach(Thread::start);
      return instance;
    } catch (RuntimeException e) {
      if (control != null) {
        control.close();
      }
      folder.close();
      throw Faults.explain(e, settings);
    }
  }

  /** Makes the application's topics, and refuses a group that is in use for something else. */
  public static void prepare(Cluster cluster) {
    Names names = cluster.names();
    for (MemberDescription member : new Janitor(cluster).members(names.applicationId())) {
      for (TopicPartition read : member.assignment().topicPartitions()) {
        if (!read.topic().equals(names.controlTopic())) {
          throw new InvalidInputException(
              "the group %s is reading %s, not the control topic %s; choose another --application-id"
                  .formatted(names.applicationId(), read.topic(), names.controlTopic()));
        }
      }
    }
    cluster.maker().ensureApplication();
  }

  /** Starts both phases on this instance's topic, so that a run need not wait for a rebalance. */
  public void keepPhasesOn(EdgeTopics topic) {
    phases.keepPhasesOn(topic);
  }

  /** Returns why the cluster cannot do the pending work, although its brokers answer. */
  public Optional<String> obstacle() {
    return watchdog.obstacle();
  }

  public Duration unreachableFor() {
    return watchdog.unreachableFor();
  }

  public ControlView view() {
    return view;
  }

  /** Returns why this instance has stopped working, if it has. */
  public Optional<DicutException> failure() {
    return Optional.ofNullable(fatal.get());
  }

  /** Returns the metrics of the Streams applications that are running now, by their role. */
  public Map<String, Map<MetricName, ? extends Metric>> metrics() {
    return Map.of("coordinator", coordinator.metrics(), "phase", phases.metrics());
  }

  @Override
  public void close() {
    stopping = true;
    Shutdown.uninterrupted(
        () -> {
          backgroundTasks.forEach(Thread::interrupt);
          coordinator.close();
          try {
            follower.join(STOP_TIMEOUT.toMillis());
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
          String id = cluster.names().applicationId();
          boolean stopped = !follower.isAlive();
          if (stopped && fatal.get() == null && watchdog.obstacle().isEmpty()) {
            housekeeper.leave(
                view, Stream.concat(Stream.of(id), phases.groups().stream()).toList());
          }
          // Keep the phases' stores if a run is in progress, so that it can resume from them.
          folder.delete(name -> name.equals(id) || (stopped && view.current().isEmpty()));
          folder.close();
        });
  }

  private void follow() {
    try (control;
        phases) {
      boolean changed = true;
      while (!stopping && fatal.get() == null) {
        phases.follow(control.state(), changed);
        changed = control.poll();
        if (changed) {
          publish(control.view());
        }
      }
    } catch (RuntimeException | Error e) {
      die(e);
    }
  }

  /** Each task has its own thread, so that a hanging request delays no pass and no other task. */
  private Thread backgroundTask(String name, Consumer<ControlView> work) {
    Thread thread = new Thread(() -> repeat(work), name);
    thread.setDaemon(true);
    return thread;
  }

  private void repeat(Consumer<ControlView> work) {
    while (!stopping && fatal.get() == null) {
      try {
        work.accept(view);
      } catch (Watchdog.ControlLost e) {
        fatal.compareAndSet(null, e);
      } catch (RuntimeException e) {
        LOG.debug("Cannot look at the cluster", e);
      }
      LockSupport.parkNanos(WATCH_PERIOD.toNanos());
    }
  }

  private void publish(ControlView latest) {
    if (latest.lastEndedNumber() != view.lastEndedNumber()) {
      restarts.set(0);
    }
    if (!latest.current().equals(view.current())
        || latest.lastEndedNumber() != view.lastEndedNumber()) {
      watchdog.noteProgress();
    }
    view = latest;
  }

  private StreamThreadExceptionResponse onCoordinatorFault(Throwable fault) {
    if (!stopping
        && Faults.isTransient(fault)
        && restarts.incrementAndGet() <= MOST_RESTARTS_PER_RUN) {
      LOG.info(
          "Restarting the coordinator: {}", Faults.explain(fault, cluster.settings()).getMessage());
      // A broker that has not heard of a new topic needs a moment.
      LockSupport.parkNanos(2 * WATCH_PERIOD.toNanos());
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    die(fault);
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  private void die(Throwable fault) {
    LOG.debug("This instance cannot go on", fault);
    DicutException cause = Faults.explain(fault, cluster.settings());
    try {
      if (!stopping && Faults.isTransient(fault)) {
        watchdog.requireControlTopic();
      }
    } catch (RuntimeException e) {
      cause = e instanceof Watchdog.ControlLost lost ? lost : cause;
    }
    fatal.compareAndSet(null, cause);
  }
}
