package io.dicut.topology.internal.passes.control;

import io.dicut.avro.Chunk;
import io.dicut.avro.FailureReported;
import io.dicut.avro.PartitionEnded;
import io.dicut.avro.PartitionProgress;
import io.dicut.avro.PassCompleted;
import io.dicut.avro.RequestWithdrawn;
import io.dicut.avro.RunCompleted;
import io.dicut.avro.RunFailed;
import io.dicut.avro.RunRequested;
import io.dicut.avro.RunResult;
import io.dicut.avro.RunStarted;
import io.dicut.topology.internal.config.Names;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * The state that results from applying the control topic's messages in order. The coordinator and
 * every instance each build one, and so agree on what is due. A duplicate or stale message changes
 * nothing, and reading may start at any offset that {@link #keepFrom()} has returned.
 */
public final class ControlState {
  private static final int RUNS_REMEMBERED = 64;
  private static final int RUNS_KEPT_ON_TOPIC = 4;

  private final NavigableMap<Long, RunRequested> pending = new TreeMap<>();
  private final List<EndedRun> ended = new ArrayList<>();
  private @Nullable ActiveRun active;
  private long lastEndedNumber = -1;
  private long decisions;
  private long partsFrom;

  /** Applies the message at {@code offset}, and tells whether it changed the state. */
  public boolean accept(long offset, SpecificRecord message) {
    if (message instanceof RunRequested request) {
      return !knows(request.getRequestId()) && pending.put(offset, request) == null;
    }
    if (message instanceof RequestWithdrawn withdrawn) {
      return withdraw(withdrawn.getRequestId());
    }
    if (message instanceof RunStarted started) {
      return decided(start(offset, started));
    }
    if (message instanceof RunCompleted done) {
      boolean changed =
          end(offset, done.getNumber(), done.getRequestId(), done.getResult(), done.getCutChunks());
      partsFrom = changed ? done.getPartsEnd() : partsFrom;
      return decided(changed);
    }
    if (message instanceof RunFailed failed) {
      return decided(end(offset, failed.getNumber(), failed.getRequestId(), failed.getResult(), 0));
    }
    return active != null && acceptInRun(active, message);
  }

  public Optional<ActiveRun> active() {
    return Optional.ofNullable(active);
  }

  /** Returns the requests that wait for their run, in order. */
  public List<RunRequested> pending() {
    return List.copyOf(pending.values());
  }

  public Optional<CoordinatorAction> action() {
    if (active != null) {
      return active.action();
    }
    return Optional.ofNullable(pending.firstEntry())
        .map(request -> new CoordinatorAction.Start(request.getKey(), request.getValue()));
  }

  /**
   * Returns how many decisions have been read, so that a coordinator can wait to read back its own.
   */
  public long decisions() {
    return decisions;
  }

  /** Returns the latest runs that have ended, oldest first. */
  public List<EndedRun> ended() {
    return List.copyOf(ended);
  }

  /** Returns the offset before which the log can be deleted without changing what is due. */
  public long keepFrom() {
    if (ended.size() < RUNS_KEPT_ON_TOPIC) {
      return 0;
    }
    long from = ended.get(ended.size() - RUNS_KEPT_ON_TOPIC).offset();
    if (active != null) {
      from = Math.min(from, active.started().getNumber());
    }
    return pending.isEmpty() ? from : Math.min(from, pending.firstKey());
  }

  /** Returns the offset before which the parts topic can be deleted. */
  public long keepPartsFrom() {
    return partsFrom;
  }

  private boolean acceptInRun(ActiveRun run, SpecificRecord message) {
    if (message instanceof PartitionProgress progress) {
      return run.accept(progress);
    }
    if (message instanceof PartitionEnded partitionEnded) {
      return run.accept(partitionEnded);
    }
    if (message instanceof FailureReported failure) {
      return run.accept(failure);
    }
    if (message instanceof Chunk chunk) {
      return run.accept(chunk);
    }
    return message instanceof PassCompleted completed && decided(run.accept(completed));
  }

  private boolean withdraw(String requestId) {
    if (active != null && active.started().getRequestId().equals(requestId)) {
      return active.accept(
          new FailureReported(active.started().getRunId(), "the run was cancelled", false));
    }
    return pending.values().removeIf(request -> request.getRequestId().equals(requestId));
  }

  private boolean start(long offset, RunStarted started) {
    long number = started.getNumber();
    long newest = active == null ? lastEndedNumber : active.started().getNumber();
    if (number <= newest || number >= offset || !Names.isRunId(started.getRunId(), number)) {
      return false;
    }
    active = new ActiveRun(started);

    serve(number, started.getRequestId());
    return true;
  }

  private boolean end(long offset, long number, String requestId, RunResult result, int cutChunks) {
    if (number <= lastEndedNumber || number >= offset) {
      return false;
    }
    ByteBuffer cut = ByteBuffer.allocate(0);
    if (active != null && active.started().getNumber() <= number) {
      cut = active.joinedChunks(cutChunks).orElse(cut);
      // Not moved when a run starts, since a client may still be reading the previous run's cut.
      partsFrom = Objects.requireNonNullElse(active.started().getPartsFrom(), 0L);
      active = null;
    }
    lastEndedNumber = number;
    serve(number, requestId);
    ended.add(new EndedRun(number, requestId, offset, result, cut));
    if (ended.size() > RUNS_KEPT_ON_TOPIC) {
      int old = ended.size() - RUNS_KEPT_ON_TOPIC - 1;
      ended.set(old, ended.get(old).withoutCut());
    }
    if (ended.size() > RUNS_REMEMBERED) {
      ended.remove(0);
    }
    return true;
  }

  /**
   * Removes a request that has been served, and any duplicate that looked new because the start of
   * the log had been deleted.
   */
  private void serve(long number, String requestId) {
    pending.headMap(number, true).clear();
    pending.values().removeIf(request -> request.getRequestId().equals(requestId));
  }

  private boolean knows(String requestId) {
    return (active != null && active.started().getRequestId().equals(requestId))
        || pending.values().stream().anyMatch(other -> other.getRequestId().equals(requestId))
        || ended.stream().anyMatch(run -> run.requestId().equals(requestId));
  }

  private boolean decided(boolean changed) {
    decisions += changed ? 1 : 0;
    return changed;
  }
}
