package io.dicut.topology.internal.coordinator;

import io.dicut.avro.RunStarted;
import io.dicut.avro.SketchPage;
import io.dicut.sketch.Algorithm;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.internal.spill.NumberOutput;
import io.dicut.sketch.internal.sweep.Sweep;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.phase.PageOutput;
import io.dicut.topology.internal.phase.Pages;
import io.dicut.topology.internal.result.RecordCounts;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Merges one run's parts, pass by pass. What it remembers between passes is a function of the parts
 * topic, so a new coordinator gets it back by merging the earlier passes again.
 */
abstract class Merger implements AutoCloseable {
  private final RunStarted run;
  private final CoordinatorIo io;
  private final String partsTopic;
  final RecordCounts counts = new RecordCounts();
  private final BooleanSupplier scanning;
  private int pass = 1;
  // A pass starts only after the parts of the one before, so none of its own can lie earlier.
  private long partsRead;

  Merger(RunStarted run, Settings settings, CoordinatorIo io, BooleanSupplier scanning) {
    partsTopic = Names.of(settings).partsTopic(run);
    this.run = run;
    this.io = io;
    this.scanning = scanning;
    partsRead = Objects.requireNonNullElse(run.getPartsFrom(), 0L);
  }

  static Merger of(RunStarted run, Settings settings, CoordinatorIo io, BooleanSupplier scanning) {
    return settings.get(Catalog.ALGORITHM) == Algorithm.SWEEP
        ? new SweepMerger(run, settings, io, scanning)
        : new FilterMerger(run, settings, io, scanning);
  }

  /** Merges the due pass, and returns the estimate if that was the last. */
  abstract Optional<? extends Estimate> mergeNext();

  /** Tells whether this would have given the due pass that plan, and takes it as its own. */
  abstract boolean adopt(ByteBuffer plan);

  /** Returns the plan of the due pass, once all that it refers to is written. */
  abstract byte[] plan();

  /** Returns the bounds so far, if a pass before the last gives any. */
  Optional<Sweep.Interval> interval() {
    return Optional.empty();
  }

  final int pass() {
    return pass;
  }

  final boolean canReach(RunStarted wanted, int wantedPass) {
    return run.getRunId().equals(wanted.getRunId()) && pass <= wantedPass;
  }

  /**
   * Merges up to and including {@code last}, which followed {@code plan}, and returns the estimate
   * if the run ends there.
   */
  final Optional<? extends Estimate> mergeThrough(int last, ByteBuffer plan) {
    boolean ended = false;
    for (; pass < last && !ended; pass++) {
      ended = mergeNext().isPresent();
    }
    if (ended || !adopt(plan)) {
      throw new DicutException("this run was planned by another release of dicut; run again");
    }
    Optional<? extends Estimate> estimate = mergeNext();
    pass++;
    return estimate;
  }

  /** Returns the offset before which the standing parts topic holds nothing more for this run. */
  final long partsEnd() {
    return Names.standsAlone(run) ? 0 : partsRead;
  }

  /**
   * Gives {@code reader} each partition's pages of the due pass, until it says that one made a
   * report whole.
   */
  final void readPass(Predicate<SketchPage> reader) {
    Set<Integer> missing = new HashSet<>();
    run.getOffsets().forEach(range -> missing.add(range.getPartition()));
    // A partition may have been reported twice. Every coordinator takes the first whole report.
    partsRead =
        io.readParts(
            run,
            partsRead,
            page -> {
              if (page.getPass() == pass
                  && missing.contains(page.getPartition())
                  && reader.test(page)) {
                missing.remove(page.getPartition());
              }
              return missing.isEmpty();
            },
            scanning);
  }

  /** Writes a stream to the parts topic, and returns its offset. */
  final long publish(Consumer<NumberOutput> writer) {
    return io.write(
        records -> {
          NumberOutput out =
              PageOutput.open(
                  run.getRunId(),
                  pass,
                  PageOutput.COORDINATOR,
                  page ->
                      records.accept(
                          new ProducerRecord<>(
                              partsTopic, Pages.key(page), Pages.CODEC.encode(page))));
          writer.accept(out);
          out.close();
        });
  }

  @Override
  public void close() {}
}
