package io.dicut.topology.internal.phase;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionSketch;
import io.dicut.avro.SketchPage;
import io.dicut.sketch.internal.spill.NumberOutput;
import io.dicut.sketch.internal.sweep.Census;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the passes of a sweep share. */
abstract class SweepScan extends PartitionScan {

  SweepScan(PassSpec spec, OffsetRange range, boolean screened, @Nullable PartitionSketch saved) {
    super(spec, range, screened, saved);
  }

  /** Applies the reader's record, which is at that position among those of all partitions. */
  abstract void take(long position);

  @Override
  final void change(long offset) {
    take(Census.position(partition, offset));
  }

  /** Starts the report with the counts. */
  final NumberOutput openReport(Consumer<SketchPage> parts) {
    NumberOutput report = PageOutput.open(spec.run().getRunId(), spec.pass(), partition, parts);
    report.bytes(Pages.SKETCH.encode(counted(new byte[0])));
    return report;
  }
}
