package io.dicut.topology.internal.sample;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunStarted;
import io.dicut.topology.internal.config.Window;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The first and the last records of some partitions, in their order. The last ones show what
 * compaction has not yet removed.
 *
 * @param offsets how many offsets the whole topic spans
 * @param complete whether these are all its records
 */
public record TopicSample(
    List<ConsumerRecord<byte[], byte[]>> records, long offsets, boolean complete) {
  private static final int RECORDS = 10_000;
  private static final int PARTITIONS = 16;

  /** Reads the records of ranges in different partitions, or the first few if they are large. */
  public interface Source {
    List<ConsumerRecord<byte[], byte[]>> read(List<OffsetRange> ranges);
  }

  /** Samples a run's snapshot, less the records outside its window. */
  public static TopicSample take(RunStarted run, Source source) {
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
              : new OffsetRange(range.getPartition(), range.getStart(), range.getStart() + half));
      if (!small) {
        tails.add(new OffsetRange(range.getPartition(), range.getEnd() - half, range.getEnd()));
      }
    }
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>(source.read(heads));
    records.addAll(source.read(tails));
    Window window = Window.of(run);
    records.removeIf(record -> window.excludes(record.timestamp()));
    records.sort(
        Comparator.comparingInt(ConsumerRecord<byte[], byte[]>::partition)
            .thenComparingLong(ConsumerRecord::offset));
    return new TopicSample(
        records,
        filled.stream().mapToLong(range -> range.getEnd() - range.getStart()).sum(),
        tails.isEmpty() && partitions == filled.size());
  }
}
