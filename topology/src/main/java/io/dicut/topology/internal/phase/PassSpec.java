package io.dicut.topology.internal.phase;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionSketch;
import io.dicut.avro.RunStarted;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.sequence.Sequence;
import io.dicut.sketch.internal.sweep.CensusIndex;
import io.dicut.sketch.internal.sweep.SweepPlan;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.control.SweepPointer;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One pass of one run. */
public record PassSpec(
    RunStarted run, int pass, Settings settings, PassWork work, @Nullable SchemaRegistry registry) {
  private static final int MOST_VERTICES_IN_A_THREAD = 1 << 20;

  /**
   * Describes a pass from the control log's run and plan, and this instance's own settings.
   *
   * @param before an earlier pass of the run, whose roster spares reading it again
   */
  public static PassSpec of(
      Settings own,
      @Nullable SchemaRegistry registry,
      RunStarted run,
      int pass,
      ByteBuffer plan,
      PartsSource parts,
      @Nullable PassSpec before) {
    Settings asked = own.forRun(run.getSettings());
    Settings settings =
        run.getTimeFormat() == null ? asked : asked.with(Catalog.TIME_FORMAT, run.getTimeFormat());
    Options options = RunSettings.options(settings);
    PassWork work;
    if (options.algorithm() != Algorithm.SWEEP) {
      work = new PassWork.Filter(Sequence.selector(options, plan));
    } else if (pass == 1) {
      work = new PassWork.Count(options);
    } else {
      SweepPointer pointer = SweepPointer.decode(plan);
      CensusIndex index =
          before != null
                  && before.run.equals(run)
                  && before.work instanceof PassWork.Sum sum
                  && sum.indexAt() == pointer.indexAt()
              ? sum.index()
              : PageInput.read(parts, run, pointer.indexAt(), CensusIndex::read);
      work =
          new PassWork.Sum(
              pointer.indexAt(),
              index,
              PageInput.read(parts, run, pointer.planAt(), SweepPlan::read));
    }
    return new PassSpec(run, pass, settings, work, registry);
  }

  /** Starts on a partition, or resumes from a checkpoint. */
  PartitionScan scan(OffsetRange range, boolean screened, @Nullable PartitionSketch saved) {
    if (work instanceof PassWork.Filter filter) {
      return new FilterScan(this, filter.selector(), range, screened, saved);
    }
    return work instanceof PassWork.Sum sum
        ? new SumScan(this, sum, range, screened, saved)
        : new CensusScan(this, ((PassWork.Count) work).options(), range, screened);
  }

  /**
   * Returns how many of a thread's tasks may read at once. Each of a sweep's holds something for
   * every vertex.
   */
  int tasksAtOnce() {
    if (work instanceof PassWork.Sum sum) {
      return Math.max(1, MOST_VERTICES_IN_A_THREAD / Math.max(1, sum.plan().vertices()));
    }
    long records =
        run.getOffsets().stream().mapToLong(range -> range.getEnd() - range.getStart()).sum();
    return work instanceof PassWork.Count && records > MOST_VERTICES_IN_A_THREAD / 8
        ? 1
        : Integer.MAX_VALUE;
  }

  String partsTopic() {
    return Names.of(settings).partsTopic(run);
  }

  String controlTopic() {
    return Names.of(settings).controlTopic();
  }

  String topic() {
    return settings.get(Catalog.TOPIC);
  }

  Optional<String> deadLetterTopic() {
    return pass == 1 ? settings.find(Catalog.DEAD_LETTER_TOPIC) : Optional.empty();
  }

  /** Returns the partition's range; one that was added after the snapshot has none. */
  Optional<OffsetRange> range(int partition) {
    return run.getOffsets().stream().filter(range -> range.getPartition() == partition).findFirst();
  }

  /**
   * Sizes a partition by its share of the offsets. Compaction can make that share too small, so
   * none gets less than an even one; together they still hold at most twice what one partition
   * would.
   */
  PassCapacity capacity(OffsetRange range) {
    double total = run.getOffsets().stream().mapToDouble(r -> r.getEnd() - r.getStart()).sum();
    double share = (range.getEnd() - range.getStart()) / Math.max(1, total);
    return PassCapacity.changelog(Math.max(share, 1.0 / run.getOffsets().size()));
  }
}
