package io.dicut.topology.internal.delivery;

import io.dicut.avro.Alert;
import io.dicut.avro.RunResult;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.serdes.internal.records.RecordFormat;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.process.Faults;
import io.dicut.topology.internal.process.Shutdown;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Posts the committed alerts to the webhook, in order and at least once, on a thread of its own.
 *
 * <p>All instances are in one consumer group on the results topic, so one of them posts. The
 * group's offset moves past a result only when its alerts have been accepted.
 */
public final class Deliveries implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Deliveries.class);
  // Past this many, reading waits. The rest stay in the topic.
  private static final int MOST_WAITING = 1000;
  private static final Duration IDLE_POLL = Duration.ofMillis(500);
  private static final Duration BUSY_POLL = Duration.ofMillis(20);
  private static final Duration FIRST_PAUSE = Duration.ofMillis(500);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);
  private static final Duration BETWEEN_COMMITS = Duration.ofSeconds(30);

  private record Waiting(TopicPartition partition, long offset, Alert alert) {}

  private final Cluster cluster;
  private final Webhook webhook;
  private final RecordFormat<RunResult> format;
  private final Consumer<byte[], byte[]> consumer;
  private final Deque<Waiting> queue = new ConcurrentLinkedDeque<>();
  private final Map<TopicPartition, Long> read = new HashMap<>();
  private final Thread thread = new Thread(this::run, "dicut-webhook");
  private @Nullable CompletableFuture<Optional<String>> posting;
  private Duration pause = Duration.ZERO;
  private Instant nextPost = Instant.MIN;
  private Instant nextCommit = Instant.MIN;
  private volatile boolean isClosed;

  private Deliveries(Cluster cluster, Optional<String> page) {
    this.cluster = cluster;
    webhook = new Webhook(cluster.settings(), page);
    format = cluster.resultFormat();
    consumer = cluster.properties().newMember(cluster.names().webhookGroup());
  }

  /** Starts delivering, if there is a webhook. Call it before anything can write a result. */
  public static @Nullable Deliveries start(Cluster cluster, Optional<String> page) {
    if (!cluster.settings().isGiven(Catalog.WEBHOOK)) {
      return null;
    }
    Deliveries deliveries = new Deliveries(cluster, page);
    try {
      deliveries.join();
    } catch (RuntimeException e) {
      deliveries.consumer.close();
      throw e;
    }
    return deliveries;
  }

  /** Returns how many alerts this instance has read and not yet delivered. */
  public long waiting() {
    return queue.size();
  }

  @Override
  public void close() {
    isClosed = true;
    Shutdown.uninterrupted(
        () -> {
          try {
            thread.join(IDLE_POLL.toMillis() * 10);
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
        });
  }

  /**
   * A new group starts at the present end, so that a new webhook is not sent a week of old alerts.
   */
  private void join() {
    String topic = cluster.names().resultsTopic();
    Map<TopicPartition, OffsetAndMetadata> ends = new HashMap<>();
    cluster
        .topics()
        .ownRanges(topic)
        .forEach(
            range ->
                ends.put(
                    new TopicPartition(topic, range.getPartition()),
                    new OffsetAndMetadata(range.getEnd())));
    if (consumer.committed(ends.keySet()).values().stream().allMatch(Objects::isNull)) {
      try {
        consumer.commitSync(ends);
      } catch (CommitFailedException e) {
        LOG.debug("Another instance has started the webhook's group", e);
      }
    }
    consumer.subscribe(
        List.of(topic),
        new ConsumerRebalanceListener() {
          @Override
          public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            forget(partitions);
          }

          @Override
          public void onPartitionsAssigned(Collection<TopicPartition> partitions) {}
        });
    thread.setDaemon(true);
    thread.start();
  }

  private void run() {
    while (!isClosed) {
      try {
        readMore();
        post();
        commitIfDue();
      } catch (RuntimeException e) {
        LOG.warn(
            "Cannot read the alerts for the webhook just now: {}",
            Faults.explain(e, cluster.settings()).getMessage());
        LockSupport.parkNanos(4 * IDLE_POLL.toNanos());
      }
    }
    consumer.close(CloseOptions.timeout(Duration.ofSeconds(2)));
  }

  private void readMore() {
    if (queue.size() < MOST_WAITING) {
      consumer.resume(consumer.paused());
    } else {
      consumer.pause(consumer.assignment());
    }
    ConsumerRecords<byte[], byte[]> records =
        consumer.poll(queue.isEmpty() || cluster.now().isBefore(nextPost) ? IDLE_POLL : BUSY_POLL);
    records
        .partitions()
        .forEach(partition -> read.put(partition, records.records(partition).get(0).offset()));
    try {
      for (ConsumerRecord<byte[], byte[]> record : records) {
        TopicPartition partition = new TopicPartition(record.topic(), record.partition());
        alertsOf(record)
            .forEach(alert -> queue.add(new Waiting(partition, record.offset(), alert)));
        read.put(partition, record.offset() + 1);
      }
    } catch (RuntimeException e) {
      // The registry may be out of reach. What is not queued yet is read again.
      read.forEach(consumer::seek);
      throw e;
    }
  }

  private List<Alert> alertsOf(ConsumerRecord<byte[], byte[]> record) {
    try { // Applications may share a results topic.
      return record.value() == null
          ? List.of()
          : format.decode(record.value(), record.headers()).getAlerts().stream()
              .filter(alert -> cluster.settings().get(Catalog.TOPIC).equals(alert.getTopic()))
              .toList();
    } catch (BadRecordException e) {
      LOG.warn(
          "The webhook skips offset {} of {}, which is no result: {}",
          record.offset(),
          record.topic(),
          e.getMessage());
      return List.of();
    }
  }

  private void post() {
    if (posting != null && posting.isDone()) {
      Optional<String> problem = posting.join();
      posting = null;
      if (problem.isEmpty()) {
        queue.remove();
        pause = Duration.ZERO;
        nextCommit = Instant.MIN;
      } else {
        pause =
            pause.isZero()
                ? FIRST_PAUSE
                : Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
        nextPost = cluster.now().plus(pause);
        LOG.warn(
            "The webhook has not taken an alert, since {}; {} waiting",
            problem.get(),
            queue.size());
      }
    }
    if (posting == null && !queue.isEmpty() && !cluster.now().isBefore(nextPost)) {
      posting = webhook.post(queue.element().alert());
    }
  }

  private void commitIfDue() {
    if (!read.isEmpty() && cluster.now().isAfter(nextCommit)) {
      Map<TopicPartition, Long> done = new HashMap<>(read);
      queue.forEach(waiting -> done.merge(waiting.partition(), waiting.offset(), Math::min));
      consumer.commitSync(
          done.entrySet().stream()
              .collect(
                  Collectors.toMap(
                      Map.Entry::getKey, entry -> new OffsetAndMetadata(entry.getValue()))));
      nextCommit = cluster.now().plus(BETWEEN_COMMITS);
    }
  }

  private void forget(Collection<TopicPartition> partitions) {
    posting = null;
    queue.removeIf(waiting -> partitions.contains(waiting.partition()));
    read.keySet().removeAll(partitions);
  }
}
