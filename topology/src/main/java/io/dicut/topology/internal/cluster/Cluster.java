package io.dicut.topology.internal.cluster;

import io.dicut.avro.RunResult;
import io.dicut.serdes.internal.records.RecordFormat;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.sketch.DicutException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.WireFormats;
import io.dicut.topology.internal.process.Faults;
import io.dicut.topology.internal.process.Shutdown;
import io.dicut.topology.internal.wire.Messages;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.NotEnoughReplicasAfterAppendException;
import org.apache.kafka.common.errors.NotEnoughReplicasException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** A connection to a cluster under one application's settings. Thread-safe. */
public final class Cluster implements AutoCloseable {
  // Longer than a cluster takes to replace a broker that has frozen.
  private static final Duration RETRY_TIME = Duration.ofSeconds(25);
  // How long a broker may wait for a frozen controller and its successor, with healthy topics.
  private static final Duration FROZEN_CONTROLLER = Duration.ofSeconds(60);
  private static final Set<String> FIXED = Set.of("transactional.id", "enable.idempotence");
  private static final int CLIENTS_IN_A_PING = 3;
  private static final Duration RESEND = Duration.ofMillis(100);
  private static final Duration PAUSE = Duration.ofMillis(20);

  private final Settings settings;
  private final InstantSource clock;
  private final Names names;
  private final ClientProperties properties;
  private final @Nullable SchemaRegistry registry;
  private final Set<Admin> retired = ConcurrentHashMap.newKeySet();
  private volatile Admin admin;
  private boolean closed;

  private Cluster(Settings settings, InstantSource clock) {
    this.clock = clock;
    this.settings = settings;
    names = Names.of(settings);
    properties = new ClientProperties(settings);
    registry = WireFormats.registry(settings);
    admin = Admin.create(properties.admin());
  }

  /** Connects, and makes sure that a broker answers and accepts the login. */
  public static Cluster connect(Settings settings) {
    return connect(settings, InstantSource.system());
  }

  /** Connects with a given clock, which every user of the connection then shares. */
  public static Cluster connect(Settings settings, InstantSource clock) {
    Cluster cluster = null;
    try {
      cluster = new Cluster(settings, clock);
      cluster.ping();
      return cluster;
    } catch (RuntimeException e) {
      if (cluster != null) {
        cluster.close();
      }
      throw Faults.explain(e, settings);
    }
  }

  /**
   * Makes sure that some broker answers. A client picks brokers at random, and may pick a frozen
   * one again and again. So new clients join in as time passes, and the first answer counts.
   */
  public void ping() {
    List<CompletableFuture<?>> answers = new ArrayList<>();
    while (true) {
      Admin used = admin;
      answers.add(used.describeCluster().nodes().toCompletionStage().toCompletableFuture());
      try {
        await(
            CompletableFuture.anyOf(answers.toArray(CompletableFuture<?>[]::new)),
            timeout().dividedBy(CLIENTS_IN_A_PING));
        return;
      } catch (TimeoutException e) {
        if (answers.size() == CLIENTS_IN_A_PING) {
          throw e;
        }
        renew(used);
      }
    }
  }

  public Settings settings() {
    return settings;
  }

  public InstantSource clock() {
    return clock;
  }

  public Instant now() {
    return clock.instant();
  }

  public Names names() {
    return names;
  }

  public ClientProperties properties() {
    return properties;
  }

  /** Returns the properties for the clients that read a topic which may hold old records. */
  public ClientProperties propertiesFor(String names) {
    ClientProperties fitting = properties;
    for (String topic : EdgeTopics.split(names)) {
      fitting = fitting.forTopic(topics().config(topic));
    }
    return fitting;
  }

  public @Nullable SchemaRegistry registry() {
    return registry;
  }

  public RecordFormat<RunResult> resultFormat() {
    return WireFormats.results(settings, registry);
  }

  public Admin admin() {
    return admin;
  }

  public TopicMaker maker() {
    return new TopicMaker(this);
  }

  public Topics topics() {
    return new Topics(this);
  }

  /** Returns a new producer; the user's own properties win over {@code tuning}. */
  public Producer<byte[], byte[]> newProducer(Map<String, Object> tuning) {
    Map<String, Object> config = new HashMap<>(properties.producer());
    Map<String, Object> given = settings.passThrough();
    tuning.forEach(
        (key, value) -> {
          if (FIXED.contains(key)
              || (!given.containsKey(key) && !given.containsKey("producer." + key))) {
            config.put(key, value);
          }
        });
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** Writes one control message. They are rare, so no producer is kept for them. */
  public void send(SpecificRecord message) {
    // Retry here, because the producer's own retries would hide the cause behind a time-out. A
    // duplicate control message is harmless.
    Producer<byte[], byte[]> producer =
        newProducer(
            Map.of(
                "max.block.ms",
                timeout().toMillis(),
                "retries",
                0,
                "enable.idempotence",
                false,
                "linger.ms",
                0));
    Instant deadline = now().plus(RETRY_TIME);
    try {
      while (true) {
        try {
          retry(
              () ->
                  await(
                      producer.send(
                          new ProducerRecord<>(names.controlTopic(), Messages.encode(message)))));
          return;
        } catch (RetriableException e) {
          if (e instanceof TimeoutException || now().isAfter(deadline)) {
            throw e;
          }
          LockSupport.parkNanos(RESEND.toNanos());
        }
      }
    } catch (NotEnoughReplicasException | NotEnoughReplicasAfterAppendException e) {
      throw new DicutException(Diagnosis.tooFewReplicas(names.controlTopic()), e);
    } finally {
      producer.close(Duration.ZERO);
    }
  }

  /** Asks the cluster, with {@link #retry}. */
  public <T> T ask(Function<Admin, Future<T>> request) {
    return retry(() -> await(request.apply(admin)));
  }

  /**
   * Retries after a time-out while any broker answers, since a silent one may soon be replaced. If
   * that does not help, it throws with a diagnosis of the cluster.
   */
  public <T> T retry(Supplier<T> attempt) {
    return retry(attempt, Diagnosis::ofTopics);
  }

  /** Retries with the caller's diagnosis, and gives up early if that finds a cause. */
  <T> T retry(Supplier<T> attempt, Function<Diagnosis, Optional<String>> diagnosis) {
    Instant deadline = now().plus(RETRY_TIME);
    while (true) {
      Admin used = admin;
      try {
        return attempt.get();
      } catch (TimeoutException e) {
        ping();
        renew(used);
        if (now().isAfter(deadline)) {
          Optional<String> cause = diagnosis.apply(new Diagnosis(this));
          if (cause.isPresent() || now().isAfter(deadline.plus(FROZEN_CONTROLLER))) {
            throw new DicutException(
                cause.orElse(
                    "brokers answer, but not the one that a request needs ("
                        + e.getMessage()
                        + ")"),
                e);
          }
        }
      }
    }
  }

  /**
   * Replaces the admin client, which caches the controller and the leaders and may keep asking a
   * frozen broker. The old client stays open for a while, for other threads' calls.
   */
  @SuppressWarnings("ReferenceEquality") // Another thread may have renewed it already.
  private synchronized void renew(Admin used) {
    if (!closed && admin == used) {
      admin = Admin.create(properties.admin());
      retired.add(used);
      CompletableFuture.delayedExecutor(2 * timeout().toMillis(), TimeUnit.MILLISECONDS)
          .execute(
              () -> {
                retired.remove(used);
                used.close(Duration.ZERO);
              });
    }
  }

  /**
   * Repeats {@code attempt}, with pauses, until it finds something or {@code patience} has passed.
   */
  public <T> Optional<T> waitFor(Duration patience, Supplier<Optional<T>> attempt) {
    Instant deadline = now().plus(patience);
    Optional<T> found = attempt.get();
    while (found.isEmpty() && now().isBefore(deadline)) {
      LockSupport.parkNanos(PAUSE.toNanos());
      found = attempt.get();
    }
    return found;
  }

  public Duration timeout() {
    return settings.get(Catalog.CONNECT_TIMEOUT);
  }

  /** Waits for a future of a Kafka client, and throws the client's own exception if it fails. */
  public <T> T await(Future<T> answer) {
    return await(answer, timeout());
  }

  /** Waits for a part of the time-out. A failure names the whole, as only the last is reported. */
  private <T> T await(Future<T> answer, Duration part) {
    try {
      return answer.get(part.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
    } catch (java.util.concurrent.TimeoutException e) {
      throw new TimeoutException("no answer within " + timeout().toSeconds() + " s", e);
    } catch (InterruptedException e) {
      throw Faults.interrupted(e);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    Shutdown.uninterrupted(
        () -> {
          retired.forEach(old -> old.close(Duration.ZERO));
          admin.close(Duration.ofMillis(200));
        });
  }
}
