package io.dicut.topology.internal.phase;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionSketch;
import io.dicut.avro.SketchPage;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.spill.NumberOutput;
import io.dicut.sketch.internal.sweep.Census;
import io.dicut.sketch.internal.sweep.VertexQueue;
import io.dicut.topology.internal.config.RunSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A partition's census. Its records wait in a temporary file, so after a crash it starts again. */
final class CensusScan extends SweepScan {
  private static final long SETTLING_NANOS = Duration.ofMillis(500).toNanos();
  private static final int BATCH = VertexQueue.CAPACITY / 2;

  /** An edge whose ends wait in the queue. */
  private record Queued(long id, boolean unique, long position, double weight) {}

  private final VertexQueue ends = new VertexQueue();
  private final List<Queued> queued = new ArrayList<>();
  private final Census census;
  private final boolean idsMayStray;
  private @Nullable NumberOutput report;

  CensusScan(PassSpec spec, Options options, OffsetRange range, boolean screened) {
    super(spec, range, screened, null);
    census = new Census(options, Census.Input.PARTITION, (ends, weight) -> {});
    // A partitioner keeps only keys together.
    Identity keyless = RunSettings.rules(spec.settings()).identity(false);
    idsMayStray = keyless != Identity.RECORD && spec.run().getOffsets().size() > 1;
  }

  @Override
  void take(long position) {
    if (reader.removesOther()) {
      remove(reader.otherId());
    }
    NamedEdge edge = reader.edge();
    if (reader.puts()) {
      edge.numberSource(ends);
      edge.numberTarget(ends);
      queued.add(new Queued(reader.id(), reader.isUnique(), position, edge.weight()));
      if (queued.size() == BATCH) {
        flush();
      }
    } else if (reader.removes()) {
      remove(reader.id());
    }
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

  @Override
  void remove(long id) {
    flush();
    census.remove(id);
  }

  @Override
  Optional<PartitionSketch> snapshot() {
    return Optional.empty();
  }

  /** Settles a little at a time, so that the thread stays in its group. */
  @Override
  boolean report(Consumer<SketchPage> parts, Consumer<List<SketchPage>> store) {
    if (report == null) {
      flush();
      report = openReport(parts);
      census.writeVertices(report);
    }
    long start = System.nanoTime();
    while (census.settleSome(idsMayStray ? report : null)) {
      if (System.nanoTime() - start > SETTLING_NANOS) {
        return false;
      }
    }
    census.writeCounts(report);
    report.close();
    return true;
  }

  @Override
  public void close() {
    try (census) {
      super.close();
    }
  }
}
