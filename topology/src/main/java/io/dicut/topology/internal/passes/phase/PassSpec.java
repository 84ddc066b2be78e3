package io.dicut.topology.internal.passes.phase;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionSketch;
import io.dicut.avro.RunStarted;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.sketch.internal.sequence.Accumulator;
import io.dicut.sketch.internal.sequence.PassWork;
import io.dicut.sketch.internal.sequence.Sequence;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.Exclusions;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.Window;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** All that a task needs to know to do one pass of one run. */
public record PassSpec(
    RunStarted run, int pass, Settings settings, PassWork work, @Nullable SchemaRegistry registry) {

  /**
   * Describes a pass from the control log's run and plan, and this instance's own settings.
   *
   * @param before an earlier pass, whose data is reused if it is of the same run
   */
  public static PassSpec of(
      Settings own,
      @Nullable SchemaRegistry registry,
      RunStarted run,
      int pass,
      ByteBuffer plan,
      PartsSource parts,
      @Nullable PassSpec before) {
    Settings settings = own.forRun(run.getSettings());
    // An instance with another list fails the run at once, whether or not it has a task.
    Exclusions.of(settings);
    Sequence.Fetcher fetcher =
        new Sequence.Fetcher() {
          @Override
          public <T> T fetch(long offset, Function<NumberInput, T> reader) {
            return PageInput.read(parts, run, offset, reader);
          }
        };
    try (Sequence sequence = Sequence.audited(RunSettings.options(settings))) {
      PassWork earlier = before != null && before.run.equals(run) ? before.work : null;
      return new PassSpec(run, pass, settings, sequence.work(plan, fetcher, earlier), registry);
    }
  }

  /** Returns how many of a thread's tasks may read at once. */
  int tasksAtOnce() {
    return work.tasksAtOnce(records());
  }

  String partsTopic() {
    return Names.of(settings).partsTopic(run);
  }

  String controlTopic() {
    return Names.of(settings).controlTopic();
  }

  String topicOf(OffsetRange range) {
    return range.getTopic() == null ? settings.get(Catalog.TOPIC) : range.getTopic();
  }

  int placeOf(OffsetRange range) {
    return EdgeTopics.names(settings).indexOf(topicOf(range));
  }

  /** Returns the number by which the run's messages name a partition. */
  int indexOf(OffsetRange range) {
    return range.getTopic() == null ? range.getPartition() : run.getOffsets().indexOf(range);
  }

  /** Returns how a partition is read, with the time format that its topic's sample has settled. */
  Decoding decodingOf(OffsetRange range) {
    String format = EdgeTopics.byTopic(run).get(placeOf(range)).getTimeFormat();
    return RunSettings.decoding(
        format == null ? settings : settings.with(Catalog.TIME_FORMAT, format), Window.of(run));
  }

  Optional<String> deadLetterTopic() {
    return pass == 1 ? settings.find(Catalog.DEAD_LETTER_TOPIC) : Optional.empty();
  }

  /** Returns the partition's range; one that was added after the snapshot has none. */
  Optional<OffsetRange> range(String topic, int partition) {
    return run.getOffsets().stream()
        .filter(range -> range.getPartition() == partition && topicOf(range).equals(topic))
        .findFirst();
  }

  /** Starts on a partition, or resumes from a checkpoint. */
  Accumulator start(OffsetRange range, @Nullable PartitionSketch saved) {
    int partitions = run.getOffsets().size();
    // Compaction can make a partition's share of the offsets too small a guess at its share of the
    // edges, so none gets less than an even share. All shares still add up to 2 at most.
    double share =
        Math.max(
            (double) (range.getEnd() - range.getStart()) / Math.max(1, records()),
            1.0 / partitions);
    // A producer keeps equal keys in one partition, but not equal ids that come from the values.
    boolean idsMaySpread =
        partitions > 1 && RunSettings.rules(settings).identity(false) != Identity.RECORD;
    return work.start(
        new PassWork.Partition(indexOf(range), share, idsMaySpread),
        saved == null ? null : saved.getSketch());
  }

  private long records() {
    return run.getOffsets().stream().mapToLong(range -> range.getEnd() - range.getStart()).sum();
  }
}
