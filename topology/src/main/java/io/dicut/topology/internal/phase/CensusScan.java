package io.dicut.topology.internal.phase;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionSketch;
import io.dicut.avro.SketchPage;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.spill.NumberOutput;
import io.dicut.sketch.internal.sweep.Census;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A partition's census. Its records wait in a temporary file, so after a crash it starts again. */
final class CensusScan extends SweepScan {
  private static final long SETTLING_NANOS = Duration.ofMillis(500).toNanos();
  private final Census census;
  private final boolean idsMayStray;
  private @Nullable NumberOutput report;

  CensusScan(Phase phase, Options options, OffsetRange range, boolean screened) {
    super(phase, range, screened, null);
    census = new Census(options, Census.Input.PARTITION, (ends, weight) -> {});
    idsMayStray = reader.hasPairs() && phase.run().getOffsets().size() > 1;
  }

  @Override
  void take(long position) {
    if (reader.replacesPair()) {
      census.remove(reader.replacedPair());
    }
    NamedEdge edge = reader.edge();
    if (reader.isEdge() && reader.isUnique()) {
      census.addUnique(edge.numberSource(census), edge.numberTarget(census), edge.weight());
    } else if (reader.isEdge()) {
      census.upsert(reader.id(), edge, position);
    } else if (reader.isDelete()) {
      remove(reader.id());
    }
  }

  @Override
  void remove(long id) {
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
