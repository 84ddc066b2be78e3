package io.dicut.topology.internal.phase;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionSketch;
import io.dicut.avro.RunStarted;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.pass.Room;
import io.dicut.sketch.internal.sequence.Sequence;
import io.dicut.sketch.internal.sweep.Roster;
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
public record Phase(
    RunStarted run, int pass, Settings settings, Work work, @Nullable SchemaRegistry registry) {
  private static final int MOST_VERTICES_IN_A_THREAD = 1 << 20;

  /**
   * Describes a pass from the control log's run and plan, and this instance's own settings.
   *
   * @param before an earlier pass of the run, whose roster spares reading it again
   */
  public static Phase of(
      Settings own,
      @Nullable SchemaRegistry registry,
      RunStarted run,
      int pass,
      ByteBuffer plan,
      Parts parts,
      @Nullable Phase before) {
    Settings asked = own.forRun(run.getSettings());
    Settings settings =
        run.getTimeFormat() == null ? asked : asked.with(Catalog.TIME_FORMAT, run.getTimeFormat());
    Options options = RunSettings.options(settings);
    Work work;
    if (options.algorithm() != Algorithm.SWEEP) {
      work = new Work.Filter(Sequence.selector(options, plan));
    } else if (pass == 1) {
      work = new Work.Count(options);
    } else {
      SweepPointer pointer = SweepPointer.decode(plan);
      Roster roster =
          before != null
                  && before.run.equals(run)
                  && before.work instanceof Work.Sum sum
                  && sum.rosterAt() == pointer.rosterAt()
              ? sum.roster()
              : PageInput.read(parts, run, pointer.rosterAt(), Roster::read);
      work =
          new Work.Sum(
              pointer.rosterAt(),
              roster,
              PageInput.read(parts, run, pointer.planAt(), SweepPlan::read));
    }
    return new Phase(run, pass, settings, work, registry);
  }

  /** Starts on a partition, or resumes from a checkpoint. */
  PartitionScan scan(OffsetRange range, boolean screened, @Nullable PartitionSketch saved) {
    if (work instanceof Work.Filter filter) {
      return new FilterScan(this, filter.selector(), range, screened, saved);
    }
    return work instanceof Work.Sum sum
        ? new SumScan(this, sum, range, screened, saved)
        : new CensusScan(this, ((Work.Count) work).options(), range, screened);
  }

  /**
   * Returns how many of a thread's tasks may read at once. Each of a sweep's holds something for
   * every vertex.
   */
  int tasksAtOnce() {
    if (work instanceof Work.Sum sum) {
      return Math.max(1, MOST_VERTICES_IN_A_THREAD / Math.max(1, sum.plan().vertices()));
    }
    long records =
        run.getOffsets().stream().mapToLong(range -> range.getEnd() - range.getStart()).sum();
    return work instanceof Work.Count && records > MOST_VERTICES_IN_A_THREAD / 8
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
  Room room(OffsetRange range) {
    double total = run.getOffsets().stream().mapToDouble(r -> r.getEnd() - r.getStart()).sum();
    double share = (range.getEnd() - range.getStart()) / Math.max(1, total);
    return Room.changelog(Math.max(share, 1.0 / run.getOffsets().size()));
  }
}
