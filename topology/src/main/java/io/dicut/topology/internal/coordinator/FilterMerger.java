package io.dicut.topology.internal.coordinator;

import io.dicut.avro.PartitionSketch;
import io.dicut.avro.RunStarted;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.pass.PassFormat;
import io.dicut.sketch.internal.sequence.Sequence;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.phase.Pages;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Merges sketches by their union. */
final class FilterMerger extends Merger {
  private final Sequence sequence;

  FilterMerger(RunStarted run, Settings settings, CoordinatorIo io, BooleanSupplier scanning) {
    super(run, settings, io, scanning);
    Options options = RunSettings.options(settings);
    sequence =
        Names.standsAlone(run) ? Sequence.ofFirstRelease(options) : Sequence.audited(options);
  }

  @Override
  Optional<? extends Estimate> mergeNext() {
    Pass merged = new Pass(sequence.selector(), PassCapacity.appendOnly());
    Pages pages = new Pages();
    readPass(
        page -> {
          Optional<PartitionSketch> whole = pages.add(page);
          whole.ifPresent(
              part -> {
                merged.merge(
                    PassFormat.decode(
                        part.getSketch(), sequence.selector(), PassCapacity.appendOnly()));
                if (pass() == 1) {
                  counts.add(page.getPartition(), part);
                }
              });
          return whole.isPresent();
        });
    return sequence.advance(merged.finish());
  }

  @Override
  boolean adopt(ByteBuffer plan) {
    return ByteBuffer.wrap(sequence.plan()).equals(plan);
  }

  @Override
  byte[] plan() {
    return sequence.plan();
  }
}
