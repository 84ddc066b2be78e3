package io.dicut.topology.internal.coordinator;

import io.dicut.avro.PartitionSketch;
import io.dicut.avro.RunStarted;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.sweep.Census;
import io.dicut.sketch.internal.sweep.CensusIndex;
import io.dicut.sketch.internal.sweep.PassSums;
import io.dicut.sketch.internal.sweep.Sweep;
import io.dicut.sketch.internal.sweep.SweepPlan;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.control.SweepPointer;
import io.dicut.topology.internal.phase.PageInput;
import io.dicut.topology.internal.phase.Pages;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Merges a sweep's census and then its sums, and publishes the vertices' new values on the parts
 * topic.
 */
final class SweepMerger extends Merger {
  private final Options options;
  private final Census census;
  private @Nullable Sweep sweep;
  private long indexAt = -1;

  SweepMerger(RunStarted run, Settings settings, CoordinatorIo io, BooleanSupplier scanning) {
    super(run, settings, io, scanning);
    options = RunSettings.options(settings);
    census = new Census(options, Census.Input.PARTS, (ends, weight) -> {});
  }

  @Override
  Optional<? extends Estimate> mergeNext() {
    if (sweep == null) {
      readReports(census::merge);
      census.settle();
      sweep = new Sweep(options, census);
      return Optional.empty();
    }
    PassSums sums = sweep.plan().newSums();
    readReports((partition, report) -> sums.merge(report));
    return Objects.requireNonNull(sweep).advance(sums);
  }

  @Override
  boolean adopt(ByteBuffer plan) {
    if (sweep == null) {
      return !plan.hasRemaining();
    }
    SweepPointer pointer = SweepPointer.decode(plan);
    indexAt = pointer.indexAt();
    return pointer.checksum() == sweep.plan().checksum();
  }

  @Override
  byte[] plan() {
    SweepPlan plan = Objects.requireNonNull(sweep).plan();
    if (indexAt < 0) {
      indexAt = publish(out -> CensusIndex.write(census, out));
    }
    return new SweepPointer(indexAt, publish(plan::write), plan.checksum()).encode();
  }

  @Override
  Optional<Sweep.Interval> interval() {
    return Optional.ofNullable(sweep).flatMap(Sweep::interval);
  }

  @Override
  public void close() {
    census.close();
  }

  private void readReports(BiConsumer<Integer, NumberInput> reader) {
    try (PageInput pages = new PageInput()) {
      readPass(
          page -> {
            Optional<NumberInput> whole = pages.add(page);
            whole.ifPresent(
                report -> {
                  PartitionSketch part = Pages.SKETCH.decode(report.bytes());
                  if (pass() == 1) {
                    counts.add(page.getPartition(), part);
                  }
                  reader.accept(page.getPartition(), report);
                });
            return whole.isPresent();
          });
    }
  }
}
