package io.dicut.topology.internal.coordinator;

import io.dicut.avro.PartitionSketch;
import io.dicut.avro.RunStarted;
import io.dicut.avro.SketchPage;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassFormat;
import io.dicut.sketch.internal.pass.Room;
import io.dicut.sketch.internal.sequence.Sequence;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.phase.Pages;
import io.dicut.topology.internal.result.RecordCounts;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * Merges one run's sketch parts, pass by pass. What it remembers between passes is a function of
 * the parts topic, so a new coordinator gets it back by merging the earlier passes again.
 */
final class Merger {
  private final RunStarted run;
  private final Surroundings surroundings;
  private final Sequence sequence;
  private final BooleanSupplier scanning;
  private final RecordCounts counts = new RecordCounts();

  // A pass starts only after the parts of the one before, so none of its own can lie earlier.
  private long partsRead;

  Merger(RunStarted run, Options options, Surroundings surroundings, BooleanSupplier scanning) {
    this.run = run;
    this.scanning = scanning;
    partsRead = Objects.requireNonNullElse(run.getPartsFrom(), 0L);
    this.surroundings = surroundings;
    sequence = Sequence.audited(options);
  }

  boolean canReach(RunStarted wanted, int pass) {
    return run.getRunId().equals(wanted.getRunId()) && sequence.pass() <= pass;
  }

  /**
   * Merges up to and including {@code pass}, which followed {@code plan}, and returns the estimate
   * if that was the last.
   */
  Optional<? extends Estimate> mergeThrough(int pass, ByteBuffer plan) {
    boolean ended = false;
    while (sequence.pass() < pass && !ended) {
      ended = mergeNext().isPresent();
    }
    if (ended || !ByteBuffer.wrap(sequence.plan()).equals(plan)) {
      throw new DicutException("this run was planned by another release of dicut; run again");
    }
    return mergeNext();
  }

  byte[] plan() {
    return sequence.plan();
  }

  /** Returns the offset before which the standing parts topic holds nothing more for this run. */
  long partsEnd() {
    return Names.standsAlone(run) ? 0 : partsRead;
  }

  RecordCounts counts() {
    return counts;
  }

  private Optional<? extends Estimate> mergeNext() {
    Pass merged = new Pass(sequence.selector(), Room.appendOnly());
    Pages pages = new Pages();
    Set<Integer> missing = new HashSet<>();
    run.getOffsets().forEach(range -> missing.add(range.getPartition()));
    // A partition may have been reported twice. Every coordinator takes the first whole report.
    partsRead =
        surroundings.readParts(
            run,
            partsRead,
            page -> {
              if (page.getPass() == sequence.pass() && missing.contains(page.getPartition())) {
                pages.add(page).ifPresent(part -> add(merged, page, part, missing));
              }
              return missing.isEmpty();
            },
            scanning);
    return sequence.advance(merged.finish());
  }

  private void add(Pass merged, SketchPage page, PartitionSketch part, Set<Integer> missing) {
    merged.merge(PassFormat.decode(part.getSketch(), sequence.selector(), Room.appendOnly()));
    if (sequence.pass() == 1) {
      counts.add(page.getPartition(), part);
    }
    missing.remove(page.getPartition());
  }
}
