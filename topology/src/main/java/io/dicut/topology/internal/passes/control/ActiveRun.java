package io.dicut.topology.internal.passes.control;

import io.dicut.avro.Chunk;
import io.dicut.avro.FailureReported;
import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionEnded;
import io.dicut.avro.PartitionProgress;
import io.dicut.avro.PassCompleted;
import io.dicut.avro.RunStarted;
import io.dicut.topology.internal.wire.Pieces;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The state of the run in progress, according to the control log. Each {@code accept} returns
 * whether the message changed it.
 */
public final class ActiveRun {
  private final RunStarted started;
  private final List<PassCompleted> boundaries = new ArrayList<>();
  private final Set<Integer> unended = new HashSet<>();
  private final Map<Integer, Long> reached = new HashMap<>();
  private final SortedMap<Integer, ByteBuffer> chunks = new TreeMap<>();
  private ByteBuffer plan = ByteBuffer.allocate(0);
  private @Nullable FailureReported failure;

  ActiveRun(RunStarted started) {
    this.started = started;
    beginPass();
  }

  public RunStarted started() {
    return started;
  }

  public int pass() {
    return boundaries.size() + 1;
  }

  public List<PassCompleted> completedPasses() {
    return List.copyOf(boundaries);
  }

  public ByteBuffer plan() {
    return plan.asReadOnlyBuffer();
  }

  /** Tells whether tasks still have work in the current pass. */
  public boolean isScanning() {
    return failure == null && !unended.isEmpty();
  }

  /** Returns the partitions that have not ended the current pass. */
  public Set<Integer> unended() {
    return Set.copyOf(unended);
  }

  /**
   * Returns the action that merges the current pass. It can start as soon as the first part
   * arrives.
   */
  public CoordinatorAction merge() {
    return new CoordinatorAction.Merge(started, passEnds(), plan);
  }

  /** Returns the share of the snapshot's offsets that the current pass has reported. */
  public double progress() {
    double total = 0;
    double done = 0;
    for (int index = 0; index < started.getOffsets().size(); index++) {
      OffsetRange range = started.getOffsets().get(index);
      total += range.getEnd() - range.getStart();
      long offset = reached.getOrDefault(index, range.getStart());
      done += (unended.contains(index) ? offset : range.getEnd()) - range.getStart();
    }
    return total == 0 ? 1 : Math.min(1, done / total);
  }

  /** Returns the action that fails this run because it has made no progress. */
  public CoordinatorAction stalled(String howLong) {
    String reason =
        "pass "
            + pass()
            + " made no progress for "
            + howLong
            + "; unfinished partitions: "
            + unended.stream().sorted().limit(20).toList();
    FailureReported stall = new FailureReported(started.getRunId(), reason, false);
    return new CoordinatorAction.Fail(started, passEnds(), stall);
  }

  Optional<CoordinatorAction> action() {
    if (failure != null) {
      return Optional.of(new CoordinatorAction.Fail(started, passEnds(), failure));
    }
    return unended.isEmpty() ? Optional.of(merge()) : Optional.empty();
  }

  boolean accept(PartitionProgress progress) {
    if (!isCurrent(progress.getRunId(), progress.getPass())) {
      return false;
    }
    // A restarted task reports lower offsets for a while, and that is progress too.
    Long before = reached.put(progress.getPartition(), progress.getOffset());
    return before == null || before != progress.getOffset();
  }

  boolean accept(PartitionEnded ended) {
    return isCurrent(ended.getRunId(), ended.getPass()) && unended.remove(ended.getPartition());
  }

  boolean accept(FailureReported reported) {
    if (failure != null || !reported.getRunId().equals(started.getRunId())) {
      return false;
    }
    failure = reported;
    return true;
  }

  boolean accept(Chunk chunk) {
    return isCurrent(chunk.getRunId(), chunk.getPass())
        && chunks.put(chunk.getIndex(), chunk.getBytes()) == null;
  }

  boolean accept(PassCompleted completed) {
    Optional<ByteBuffer> next = joinedChunks(completed.getPlanChunks());
    if (!isCurrent(completed.getRunId(), completed.getPass()) || next.isEmpty()) {
      return false;
    }
    plan = next.get();
    boundaries.add(completed);
    beginPass();
    return true;
  }

  Optional<ByteBuffer> joinedChunks(int expected) {
    return chunks.size() == expected
        ? Optional.of(ByteBuffer.wrap(Pieces.join(chunks.values())))
        : Optional.empty();
  }

  private void beginPass() {
    chunks.clear();
    reached.clear();
    unended.clear();
    IntStream.range(0, started.getOffsets().size()).forEach(unended::add);
  }

  private boolean isCurrent(String runId, int pass) {
    return runId.equals(started.getRunId()) && pass == pass();
  }

  private List<Instant> passEnds() {
    return boundaries.stream().map(PassCompleted::getCompletedAt).toList();
  }
}
