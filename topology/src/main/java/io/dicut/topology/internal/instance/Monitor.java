package io.dicut.topology.internal.instance;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunRequested;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Faults;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** A long-running instance that also asks for runs when its schedule says so. */
public final class Monitor implements AutoCloseable {
  private final Cluster cluster;
  private final Instance instance;
  private final Schedule schedule;
  private @Nullable String requested;
  private volatile @Nullable String obstacle = "starting";

  private Monitor(Cluster cluster, Instance instance) {
    this.cluster = cluster;
    this.instance = instance;
    schedule = new Schedule(cluster.settings(), Instant.now());
  }

  /** Starts even if the edge topic is missing, and is then not ready until it appears. */
  public static Monitor start(Settings given) {
    Settings settings =
        Settings.DEFAULTS.with(Catalog.SEED, Catalog.RANDOM_SEED).overriddenBy(given);
    RunSettings.check(settings);
    Cluster cluster = Cluster.connect(settings);
    try {
      Instance.prepare(cluster);
      return new Monitor(cluster, Instance.start(cluster));
    } catch (RuntimeException e) {
      cluster.close();
      throw e;
    }
  }

  /**
   * Looks at the topic once, and asks for a run if one is due. Call it regularly from one thread.
   *
   * @throws DicutException if the instance has stopped working
   */
  public void tick() {
    Optional<DicutException> failure = instance.failure();
    if (failure.isPresent()) {
      throw failure.get();
    }
    try {
      // The view first: offsets read before a run's snapshot would look like a change after it.
      View view = instance.view();
      List<OffsetRange> offsets =
          cluster.topics().committedRanges(cluster.settings().get(Catalog.TOPIC));
      String due = schedule.due(Instant.now(), view, offsets).orElse(null);
      if (due != null && !due.equals(requested)) {
        cluster.send(new RunRequested(due, cluster.settings().travelling()));
        requested = due;
      }
      obstacle = null;
    } catch (KafkaException | InvalidInputException e) {
      obstacle = Faults.explain(e, cluster.settings()).getMessage();
    }
  }

  /** Returns what keeps this monitor from doing a run now, such as a missing topic. */
  public Optional<String> obstacle() {
    return instance.failure().map(Throwable::getMessage).or(() -> Optional.ofNullable(obstacle));
  }

  public Cluster cluster() {
    return cluster;
  }

  public Instance instance() {
    return instance;
  }

  @Override
  public void close() {
    try (cluster) {
      instance.close();
    }
  }
}
