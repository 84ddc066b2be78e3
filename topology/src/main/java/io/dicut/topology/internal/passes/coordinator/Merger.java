package io.dicut.topology.internal.passes.coordinator;

import io.dicut.avro.PartitionSketch;
import io.dicut.avro.RunStarted;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.run.Interval;
import io.dicut.sketch.internal.sequence.Sequence;
import io.dicut.sketch.internal.spill.NumberOutput;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.passes.phase.PageInput;
import io.dicut.topology.internal.passes.phase.Pages;
import io.dicut.topology.internal.result.RecordCounts;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Merges one run's parts, pass by pass. Its state depends only on the parts topic, so a new
 * coordinator rebuilds it by merging the earlier passes again.
 */
final class Merger implements AutoCloseable {
  private final RunStarted run;
  private final CoordinatorIo io;
  private final String partsTopic;
  final RecordCounts counts = new RecordCounts();
  private final BooleanSupplier scanning;
  private final Sequence sequence;
  private int pass = 1;
  // Where to read on. A pass starts only after the previous one was merged, so none of its parts
  // lies before this offset.
  private long partsRead;

  Merger(RunStarted run, Settings settings, CoordinatorIo io, BooleanSupplier scanning) {
    partsTopic = Names.of(settings).partsTopic(run);
    this.run = run;
    this.io = io;
    this.scanning = scanning;
    partsRead = Objects.requireNonNullElse(run.getPartsFrom(), 0L);
    Options options = RunSettings.options(settings);
    sequence =
        Names.isFromFirstRelease(run)
            ? Sequence.ofFirstRelease(options)
            : Sequence.audited(options);
  }

  /** Returns the plan of the next pass, after writing whatever it refers to on the parts topic. */
  byte[] plan() {
    return sequence.plan(this::publish);
  }

  /** Returns the bounds so far, if the algorithm has any before its last pass. */
  Optional<Interval> interval() {
    return sequence.interval();
  }

  /** Tells whether this belongs to that run, and has not yet merged that pass. */
  boolean canReach(RunStarted wanted, int wantedPass) {
    return run.getRunId().equals(wanted.getRunId()) && pass <= wantedPass;
  }

  /**
   * Merges all passes up to and including {@code last}, whose stored plan is {@code plan}. Returns
   * the estimate if the run ends there.
   */
  Optional<? extends Estimate> mergeThrough(int last, ByteBuffer plan) {
    boolean ended = false;
    for (; pass < last && !ended; pass++) {
      ended = mergeNext().isPresent();
    }
    if (ended || !sequence.adopt(plan)) {
      throw new DicutException("this run was planned by another release of dicut; run again");
    }
    Optional<? extends Estimate> estimate = mergeNext();
    pass++;
    return estimate;
  }

  /**
   * Returns the offset before which the shared parts topic holds nothing that this run still needs.
   */
  long partsEnd() {
    return Names.isFromFirstRelease(run) ? 0 : partsRead;
  }

  /**
   * Merges each partition's part of the current pass, and returns the estimate if it was the last.
   */
  private Optional<? extends Estimate> mergeNext() {
    Set<Integer> missing = new HashSet<>();
    IntStream.range(0, run.getOffsets().size()).forEach(missing::add);
    try (PageInput pages = new PageInput()) {
      partsRead =
          io.readParts(
              run,
              partsRead,
              page -> {
                // A restarted task may send its part twice. Every coordinator takes the first.
                if (page.getPass() == pass && missing.contains(page.getPartition())) {
                  pages
                      .add(page)
                      .ifPresent(
                          part -> {
                            merge(page.getPartition(), part);
                            missing.remove(page.getPartition());
                          });
                }
                return missing.isEmpty();
              },
              scanning);
    }
    return sequence.advance();
  }

  private void merge(int partition, PageInput.Joined part) {
    PartitionSketch recordCounts = part.readCounts();
    if (pass == 1) {
      counts.add(partition, recordCounts);
    }
    sequence.merge(partition, part.bytes());
  }

  /** Writes a stream to the parts topic, and returns its offset. */
  long publish(Consumer<NumberOutput> writer) {
    return io.write(
        records -> {
          NumberOutput out =
              Pages.stream(
                  run.getRunId(),
                  pass,
                  Pages.COORDINATOR,
                  page ->
                      records.accept(
                          new ProducerRecord<>(
                              partsTopic, Pages.key(page), Pages.CODEC.encode(page))));
          writer.accept(out);
          out.close();
        });
  }

  @Override
  public void close() {
    sequence.close();
  }
}
