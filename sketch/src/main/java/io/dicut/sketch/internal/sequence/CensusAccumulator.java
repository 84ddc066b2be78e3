package io.dicut.sketch.internal.sequence;

import io.dicut.sketch.Options;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.spill.NumberOutput;
import io.dicut.sketch.internal.sweep.Census;
import io.dicut.sketch.internal.sweep.VertexQueue;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes a partition's census. Its records go to a temporary file, so it has no checkpoints. */
final class CensusAccumulator implements Accumulator {
  private static final long NANOS_BETWEEN_PAUSES = Duration.ofMillis(500).toNanos();
  private static final int BATCH = VertexQueue.CAPACITY / 2;

  // A census holds data for every vertex, so on a larger topic a thread takes one at a time.
  private static final int MOST_RECORDS_SIDE_BY_SIDE = 1 << 17;

  /** The first pass of a sweep. */
  record Work(Options options) implements PassWork {
    @Override
    public Accumulator start(Partition partition, @Nullable ByteBuffer checkpoint) {
      return new CensusAccumulator(options, partition);
    }

    @Override
    public int tasksAtOnce(long records) {
      return records > MOST_RECORDS_SIDE_BY_SIDE ? 1 : Integer.MAX_VALUE;
    }
  }

  /** An edge whose two vertices are in the queue. */
  private record Queued(long id, boolean unique, long position, double weight) {}

  private final VertexQueue ends = new VertexQueue();
  private final List<Queued> queued = new ArrayList<>();
  private final Census census;
  private final PassWork.Partition partition;
  private @Nullable NumberOutput part;

  private CensusAccumulator(Options options, PassWork.Partition partition) {
    this.partition = partition;
    census = new Census(options, Census.Input.PARTITION, (ends, weight) -> {});
  }

  @Override
  public void upsert(long id, NamedEdge edge, long offset, boolean unique) {
    edge.numberSource(ends);
    edge.numberTarget(ends);
    queued.add(new Queued(id, unique, Census.position(partition.number(), offset), edge.weight()));
    if (queued.size() == BATCH) {
      flush();
    }
  }

  @Override
  public void remove(long id) {
    flush();
    census.remove(id);
  }

  @Override
  public Optional<byte[]> checkpoint() {
    return Optional.empty();
  }

  @Override
  public boolean finish(Output output) {
    if (part == null) {
      flush();
      part = output.openStream();
      census.writeVertices(part);
    }
    long start = System.nanoTime();
    while (census.deduplicateSome(partition.idsMaySpread() ? part : null)) {
      if (System.nanoTime() - start > NANOS_BETWEEN_PAUSES) {
        return false;
      }
    }
    census.writeCounts(part);
    part.close();
    return true;
  }

  @Override
  public void close() {
    census.close();
  }

  private void flush() {
    int[] numbers = ends.drain(census);
    for (int at = 0; at < queued.size(); at++) {
      Queued edge = queued.get(at);
      if (edge.unique) {
        census.addUnique(numbers[2 * at], numbers[2 * at + 1], edge.weight);
      } else {
        census.upsert(edge.id, numbers[2 * at], numbers[2 * at + 1], edge.position, edge.weight);
      }
    }
    queued.clear();
  }
}
