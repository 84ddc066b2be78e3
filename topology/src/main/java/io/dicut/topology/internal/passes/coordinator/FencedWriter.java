package io.dicut.topology.internal.passes.coordinator;

import io.dicut.avro.RunStarted;
import io.dicut.sketch.DicutException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.RangeReader;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.passes.control.ControlState;
import io.dicut.topology.internal.process.Faults;
import io.dicut.topology.internal.process.Shutdown;
import io.dicut.topology.internal.wire.Messages;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.common.protocol.Errors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes a run's cut so that it can never overwrite the cut of a later run.
 *
 * <p>All of an application's coordinators use one transactional id, so the brokers accept writes
 * only from the last one to claim it. A coordinator that was frozen may claim it late. So each
 * first claims the id, and then checks on the control topic that its run is still in progress. If
 * it is, every later run claims the id afterwards, and so fences this writer.
 *
 * <p>The coordinator's own Streams transaction would not do. It must stay short, and it fences a
 * writer only at the commit, when readers of uncommitted records have seen the writes already.
 */
public final class FencedWriter {
  private static final Logger LOG = LoggerFactory.getLogger(FencedWriter.class);
  // Long enough for nearly any cut. A successor fences this writer, and need not wait it out.
  private static final int TRANSACTION_MILLIS = 300_000;
  private static final Duration ABORT_TIMEOUT = Duration.ofSeconds(3);
  private static final Duration RETRY = Duration.ofMillis(500);
  private static final List<Class<? extends KafkaException>> CURED_BY_A_NEW_PRODUCER =
      List.of(
          ApplicationRecoverableException.class,
          InvalidTxnStateException.class,
          OutOfOrderSequenceException.class,
          RetriableException.class,
          TransactionAbortableException.class);

  /** Where the records go. */
  public interface Output {
    void send(ProducerRecord<byte[], byte[]> record);

    /** Keeps an open transaction from timing out. Call it often while there is nothing to send. */
    default void keepAlive() {}
  }

  private final Cluster cluster;
  private final RunStarted run;
  private int transactionMillis;

  public FencedWriter(Cluster cluster, RunStarted run) {
    this.cluster = cluster;
    this.run = run;
    transactionMillis = cluster.properties().transactionMillis(TRANSACTION_MILLIS);
  }

  /**
   * Calls {@code work} and commits what it sends. If the transaction is lost, it calls {@code work}
   * again, which must therefore find out for itself what is left to write.
   */
  public void write(Consumer<Output> work) {
    Instant deadline = null;
    while (true) {
      try {
        attempt(work);
        return;
      } catch (KafkaException e) {
        int shorter = cluster.properties().coordinatorTransactionMillis();
        if (transactionMillis > shorter && refusesTheTimeout(e)) {
          transactionMillis = shorter;
          continue;
        }
        if (deadline == null) {
          deadline = cluster.now().plus(cluster.settings().get(Catalog.STALL_TIMEOUT));
        }
        if (!isCurable(e) || cluster.now().isAfter(deadline)) {
          throw e;
        }
        LOG.info("The cut's transaction was lost: {}", e.getMessage());
        LockSupport.parkNanos(RETRY.toNanos());
        // Claiming the id again would needlessly abort a successor's transaction.
        requireRunInProgress();
      }
    }
  }

  private void attempt(Consumer<Output> work) {
    Producer<byte[], byte[]> producer =
        cluster.newProducer(
            Map.of(
                "transactional.id",
                cluster.names().applicationId() + "-cut",
                "enable.idempotence",
                true,
                "transaction.timeout.ms",
                transactionMillis,
                "batch.size",
                1 << 16,
                "buffer.memory",
                8L << 20));
    try {
      producer.initTransactions();
      requireRunInProgress();
      Transactions transactions = new Transactions(producer, transactionMillis);
      work.accept(transactions);
      transactions.commit();
    } finally {
      // Closing aborts a transaction that is still open, which would otherwise hold up readers.
      Shutdown.uninterrupted(() -> producer.close(ABORT_TIMEOUT));
    }
  }

  private void requireRunInProgress() {
    ControlState state = new ControlState();
    try (RangeReader control = new RangeReader(cluster, cluster.names().controlTopic())) {
      control.readFrom(
          partition -> run.getNumber(),
          record ->
              Messages.decode(record.value(), record.offset())
                  .ifPresent(message -> state.accept(record.offset(), message)));
    }
    if (state.active().filter(now -> now.started().getRunId().equals(run.getRunId())).isEmpty()) {
      throw new DicutException("another coordinator has ended run " + run.getRunId());
    }
  }

  /** The producer has no exception class for this error, so the message is matched. */
  private static boolean refusesTheTimeout(KafkaException fault) {
    String refusal = Errors.INVALID_TRANSACTION_TIMEOUT.message();
    return Faults.chain(fault).stream().anyMatch(link -> link.toString().contains(refusal));
  }

  private static boolean isCurable(KafkaException fault) {
    return Faults.chain(fault).stream()
        .anyMatch(link -> CURED_BY_A_NEW_PRODUCER.stream().anyMatch(kind -> kind.isInstance(link)));
  }

  /** Commits once half of the time-out has passed, so that a cut of any size can be written. */
  private static final class Transactions implements Output {
    private final Producer<byte[], byte[]> producer;
    private final long longestNanos;
    private boolean open;
    private long openedAt;

    Transactions(Producer<byte[], byte[]> producer, int timeoutMillis) {
      this.producer = producer;
      longestNanos = Duration.ofMillis(timeoutMillis).toNanos() / 2;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The commit fails if any record did.
    public void send(ProducerRecord<byte[], byte[]> record) {
      if (!open) {
        producer.beginTransaction();
        open = true;
        openedAt = System.nanoTime();
      }
      producer.send(record);
      keepAlive();
    }

    @Override
    public void keepAlive() {
      // A producer with room in its buffer never notices that the run was cancelled.
      if (Thread.currentThread().isInterrupted()) {
        throw new InterruptException("the cut was not written");
      }
      if (System.nanoTime() - openedAt > longestNanos) {
        commit();
      }
    }

    void commit() {
      if (open) {
        producer.commitTransaction();
        open = false;
      }
    }
  }
}
