package io.dicut.topology.internal.passes.coordinator;

import io.dicut.avro.CoordinatorClaimed;
import io.dicut.avro.RunRequested;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.passes.control.ActiveRun;
import io.dicut.topology.internal.passes.control.ControlState;
import io.dicut.topology.internal.passes.control.CoordinatorAction;
import io.dicut.topology.internal.passes.control.EndedRun;
import io.dicut.topology.internal.passes.phase.Cursor;
import io.dicut.topology.internal.wire.Messages;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the control log from its start, and carries out the actions that it calls for. It has no
 * store: the log is its state. It acts only after it has read back its own claim, and then its own
 * last decision, so no decision is made twice.
 */
final class CoordinatorProcessor implements Processor<byte[], byte[], byte[], byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(CoordinatorProcessor.class);
  private static final Duration TICK = Duration.ofMillis(10);

  private final Coordinator coordinator;
  private final Cursor.Source cursors;
  private @Nullable Term term;

  CoordinatorProcessor(Coordinator coordinator, Cursor.Source cursors) {
    this.coordinator = coordinator;
    this.cursors = cursors;
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> context) {
    String topic = Names.of(coordinator.settings()).controlTopic();
    term = new Term(context, cursors.open(new TopicPartition(topic, 0)));
    context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, term::tick);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    if (term != null) {
      term.read(record.value());
    }
  }

  @Override
  public void close() {
    if (term != null) {
      term.abandon();
      term.cursor.close();
      term = null;
    }
  }

  /** The state of one term as coordinator, from this task's start to its close. */
  private final class Term {
    private final ProcessorContext<byte[], byte[]> context;
    private final Cursor cursor;
    private final ControlState state = new ControlState();
    private final CoordinatorClaimed claim = new CoordinatorClaimed(UUID.randomUUID().toString());
    private final AtomicBoolean scanning = new AtomicBoolean();
    private final Decider decider =
        new Decider(
            coordinator.settings(), coordinator.io(), coordinator.resultFormat(), scanning::get);
    private final Duration stallTimeout = coordinator.settings().get(Catalog.STALL_TIMEOUT);
    private boolean claimSent;
    private boolean claimRead;
    private long decisionsAwaited;
    private long lastChangeAt;
    private long unreadable;
    private @Nullable CoordinatorAction action;
    private @Nullable FutureTask<Decision> work;

    Term(ProcessorContext<byte[], byte[]> context, Cursor cursor) {
      this.context = context;
      this.cursor = cursor;
      cursor.start(Cursor.BEGINNING, record -> true);
    }

    void read(byte @Nullable [] value) {
      long offset = context.recordMetadata().orElseThrow().offset();
      SpecificRecord message = Messages.decode(value, offset).orElse(null);
      if (message == null) {
        // Logs only at powers of two, so that a stray producer cannot flood the log.
        if (Long.bitCount(++unreadable) == 1) {
          LOG.warn(
              "Ignoring the unreadable control message at offset {} ({} so far)",
              offset,
              unreadable);
        }
      } else if (!claimRead && message.equals(claim)) {
        LOG.info("This instance is now the coordinator");
        claimRead = true;
        lastChangeAt = context.currentSystemTimeMs();
      } else if (state.accept(offset, message) && !(message instanceof RunRequested)) {
        lastChangeAt = context.currentSystemTimeMs();
      }
    }

    void tick(long now) {
      if (!claimSent) {
        claimSent = true;
        send(claim);
        context.commit();
      }
      if (!claimRead || state.decisions() < decisionsAwaited) {
        return;
      }
      CoordinatorAction due = state.action().orElseGet(() -> stall(now));
      // Merging starts with the first part, but the pass completes only when the last partition has
      // reported its end.
      scanning.set(due == null && state.active().isPresent());
      if (scanning.get() && Coordinator.IN_BACKGROUND.equals(coordinator.actions())) {
        due = state.active().orElseThrow().merge();
      }
      if (due == null || !due.equals(action)) {
        abandon();
        begin(due);
      }
      if (work != null && work.isDone() && (!scanning.get() || outcome(work).failsTheRun())) {
        publish(outcome(work));
      }
    }

    void abandon() {
      if (work != null) {
        work.cancel(true);
      }
      work = null;
      action = null;
    }

    private @Nullable CoordinatorAction stall(long now) {
      ActiveRun run = state.active().orElse(null);
      return run != null && now - lastChangeAt > stallTimeout.toMillis()
          ? run.stalled(stallTimeout.toSeconds() + " s")
          : null;
    }

    private void begin(@Nullable CoordinatorAction due) {
      if (due != null) {
        List<EndedRun> history = state.ended();
        action = due;
        work = new FutureTask<>(() -> decider.decide(due, history));
        coordinator.actions().execute(work);
      }
    }

    private Decision outcome(FutureTask<Decision> done) {
      try {
        return done.get();
      } catch (ExecutionException e) {
        throw new StreamsException(e.getCause());
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }

    private void publish(Decision decision) {
      decisionsAwaited = state.decisions() + 1;
      work = null;
      action = null;
      decision.result().ifPresent(result -> context.forward(result, Coordinator.RESULTS));
      decision.alerts().forEach(alert -> context.forward(alert, Coordinator.ALERTS));
      decision.messages().forEach(this::send);
      context.commit();
    }

    private void send(SpecificRecord message) {
      byte[] value = Messages.encode(message);
      context.forward(
          new Record<byte[], byte[]>(null, value, context.currentSystemTimeMs()),
          Coordinator.CONTROL);
    }
  }
}
