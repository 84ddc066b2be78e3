package io.dicut.topology.internal.sample;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunStarted;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.topology.internal.config.Window;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The first and the last records of some partitions, in their order. The last ones show what
 * compaction has not yet removed.
 *
 * @param offsets how many offsets the whole topic spans
 * @param complete whether these are all its records
 */
public record TopicSample(
    List<ConsumerRecord<byte[], byte[]>> records,
    long offsets,
    boolean complete,
    TimeRange window) {
  private static final int RECORDS = 10_000;
  private static final int PARTITIONS = 16;
  private static final int RECORDS_BEFORE_THE_WINDOW = 10;

  /** Reads the records of ranges in different partitions, or the first few if they are large. */
  public interface Source {
    List<ConsumerRecord<byte[], byte[]>> read(List<OffsetRange> ranges);
  }

  /** Samples a run's snapshot. */
  public static TopicSample take(RunStarted run, Source source) {
    return take(run, run::getOffsets, source);
  }

  /**
   * Samples a snapshot whose offsets start at the window's start.
   *
   * @param whole gives all that the topic holds. If the window is empty, the newest records are
   *     taken, since their timestamps may show why.
   */
  public static TopicSample take(RunStarted run, Supplier<List<OffsetRange>> whole, Source source) {
    List<OffsetRange> filled =
        run.getOffsets().stream().filter(range -> range.getEnd() > range.getStart()).toList();
    int partitions = Math.min(filled.size(), PARTITIONS);
    List<OffsetRange> heads = new ArrayList<>();
    List<OffsetRange> tails = new ArrayList<>();
    for (int at = 0; at < partitions; at++) {
      OffsetRange range = filled.get((int) ((long) at * filled.size() / partitions));
      long half = RECORDS / 2 / partitions;
      boolean small = range.getEnd() - range.getStart() <= 2 * half;
      heads.add(
          small
              ? range
              : new OffsetRange(
                  range.getPartition(), range.getStart(), range.getStart() + half, null));
      if (!small) {
        tails.add(
            new OffsetRange(range.getPartition(), range.getEnd() - half, range.getEnd(), null));
      }
    }
    if (filled.isEmpty() && run.getSince() != null) {
      for (OffsetRange range : whole.get()) {
        int partition = range.getPartition();
        if (range.getEnd() > range.getStart()
            && partition < run.getOffsets().size()
            && heads.size() < PARTITIONS) {
          long end = Math.max(range.getStart(), run.getOffsets().get(partition).getEnd());
          long start = Math.max(range.getStart(), end - RECORDS_BEFORE_THE_WINDOW);
          heads.add(new OffsetRange(partition, start, end, null));
        }
      }
    }
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>(source.read(heads));
    records.addAll(source.read(tails));

    records.sort(
        Comparator.comparingInt(ConsumerRecord<byte[], byte[]>::partition)
            .thenComparingLong(ConsumerRecord::offset));
    return new TopicSample(
        records,
        filled.stream().mapToLong(range -> range.getEnd() - range.getStart()).sum(),
        tails.isEmpty() && partitions == filled.size(),
        Window.of(run));
  }
}
