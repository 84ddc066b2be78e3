package io.dicut.topology.internal.live.cut;

import io.dicut.avro.OffsetRange;
import io.dicut.engine.internal.intake.RowClock;
import io.dicut.engine.internal.store.Store;
import io.dicut.engine.internal.store.StoreKeys;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.live.task.ChangeBatch;
import io.dicut.topology.internal.live.task.Holes;
import io.dicut.topology.internal.live.task.LiveSetup;
import io.dicut.topology.internal.live.task.ReaderProgress;
import io.dicut.topology.internal.live.task.TaskKeys;
import io.dicut.topology.internal.live.task.TopicMetadata;
import io.dicut.topology.internal.result.RecordCounts;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/**
 * How far each input has reached one task, kept equal to its store. It drops a batch that comes
 * again, and never passes over a missing one.
 */
final class InputProgress {
  private final LiveSetup setup;
  private final Store store;
  private final Holes holes;
  private final int shard;
  private final boolean hasSeveralTopics;

  // Without transactions a reader may number its batches anew after a crash, and send them again.
  private final boolean isExactlyOnce;
  private final SortedMap<Integer, ChangeBatch> last = new ConcurrentSkipListMap<>();
  private final Set<Integer> unsaved = new HashSet<>();
  private final Set<Integer> heard = new HashSet<>();
  private @Nullable SortedMap<Integer, ReaderProgress> decoded;
  private long clock = RowClock.UNSET;
  private long revision;

  InputProgress(LiveSetup setup, ProcessingContext context, Store store, Holes holes) {
    this.setup = setup;
    this.store = store;
    this.holes = holes;
    shard = context.taskId().partition();
    hasSeveralTopics = setup.metadata() != null && EdgeTopics.names(setup.settings()).size() > 1;
    isExactlyOnce =
        StreamsConfig.EXACTLY_ONCE_V2.equals(
            context.appConfigs().get(StreamsConfig.PROCESSING_GUARANTEE_CONFIG));
    store.forEach(TaskKeys.INPUT, (key, bytes) -> note(ChangeBatch.decode(bytes)));
    unsaved.clear();
  }

  /** Takes note of a batch, and tells whether it is new. */
  boolean admit(ChangeBatch batch) {
    ChangeBatch before = last.get(batch.input());
    if (batch.isOfOldRelease()) {
      // Such a batch has only its offset to be known by.
      if (before != null
          && (!before.isOfOldRelease() || batch.nextOffset() < before.nextOffset())) {
        return false;
      }
    } else if (isExactlyOnce) {
      if (before != null && !before.isOfOldRelease() && batch.lineage() != before.lineage()) {
        throw setup.refusal("the reader of " + name(batch.input()) + " has lost its changelog");
      }
      long due = before == null ? 1 : before.sequence() + 1;
      if (before != null && batch.sequence() < due) {
        if (batch.nextOffset() > before.nextOffset()) {
          throw setup.refusal(
              "the reader of " + name(batch.input()) + " has lost the end of its changelog");
        }
        return false;
      } else if (batch.sequence() > due) {
        throw holes.found(
            stream(batch),
            due,
            "changes from "
                + name(batch.input())
                + " never reached the stored graph, so the repartition topic or a changelog was lost");
      } else if (heard.add(batch.input())) {
        holes.mended(stream(batch));
      }
    }
    note(batch);
    return true;
  }

  /** Returns the latest time among the rows of all inputs. */
  long clock() {
    return clock;
  }

  /** Returns a number that changes whenever more is covered. */
  long revision() {
    return revision;
  }

  boolean anyIs(ChangeBatch.Pace pace) {
    return last.values().stream().anyMatch(batch -> batch.pace() == pace);
  }

  /** Returns the offset up to which an input has arrived. Any thread may ask. */
  long nextOffset(int input) {
    ChangeBatch batch = last.get(input);
    return batch == null ? 0 : batch.nextOffset();
  }

  /** Tells whether every partition has arrived up to these ends. */
  boolean hasReached(List<TopicMetadata.Extent> ends) {
    return IntStream.range(0, ends.size())
        .allMatch(
            index -> {
              ChangeBatch batch = last.get(Objects.requireNonNull(setup.metadata()).inputAt(index));
              return batch != null
                  && !batch.isOfOldRelease()
                  && batch.progress() != null
                  && batch.nextOffset() >= ends.get(index).end();
            });
  }

  /** Returns the offsets that have yet to arrive. Any thread may ask. */
  OptionalLong lag() {
    TopicMetadata metadata = setup.metadata();
    if (metadata == null) {
      return OptionalLong.empty();
    }
    List<TopicMetadata.Extent> extents = metadata.offsets().partitions();
    long lag = 0;
    for (int index = 0; index < extents.size(); index++) {
      TopicMetadata.Extent extent = extents.get(index);
      long end = extent.isHeldUp() ? extent.written() : extent.end();
      lag += Math.max(0, end - Math.max(extent.start(), nextOffset(metadata.inputAt(index))));
    }
    return OptionalLong.of(lag);
  }

  /** Returns the readers' doubts that still hold at a time, one of each code. */
  List<Warning> doubts(long now) {
    Set<@Nullable WarningCode> codes = new HashSet<>();
    return progress().entrySet().stream()
        .flatMap(
            input ->
                input.getValue().doubts().stream()
                    .filter(doubt -> doubt.until() > now && codes.add(doubt.warning().code()))
                    .map(
                        doubt ->
                            hasSeveralTopics
                                ? EdgeTopics.about(
                                    setup.settings(),
                                    setup.partitionOf(input.getKey()).topic(),
                                    doubt.warning())
                                : doubt.warning()))
        .toList();
  }

  List<OffsetRange> offsets() {
    List<OffsetRange> offsets = new ArrayList<>();
    progress()
        .forEach(
            (input, progress) -> {
              TopicPartition partition = setup.partitionOf(input);
              offsets.add(
                  new OffsetRange(
                      partition.partition(),
                      progress.start(),
                      nextOffset(input),
                      hasSeveralTopics ? partition.topic() : null));
            });
    return offsets;
  }

  RecordCounts counts() {
    RecordCounts counts = new RecordCounts();
    progress().forEach((input, progress) -> counts.add(input, progress.counts()));
    return counts;
  }

  void save() {
    for (int input : unsaved) {
      store.put(
          StoreKeys.of(TaskKeys.INPUT, input), Objects.requireNonNull(last.get(input)).encode());
    }
    unsaved.clear();
  }

  private void note(ChangeBatch batch) {
    ChangeBatch before = last.get(batch.input());
    revision += batch.nextOffset() == nextOffset(batch.input()) ? 0 : 1;
    decoded = batch.progress() == null && before != null ? decoded : null;
    last.put(
        batch.input(),
        batch.withOnly(
            batch.progress() != null || before == null ? batch.progress() : before.progress()));
    clock = Math.max(clock, batch.clock());
    unsaved.add(batch.input());
  }

  /**
   * Returns each input's progress by its number, also for a topic's earlier partitions that have
   * sent none.
   */
  private SortedMap<Integer, ReaderProgress> progress() {
    if (decoded == null) {
      SortedMap<Integer, ReaderProgress> all = new TreeMap<>();
      last.forEach(
          (input, batch) -> {
            int first = input - setup.partitionOf(input).partition();
            for (int earlier = input - 1;
                earlier >= first && !all.containsKey(earlier);
                earlier--) {
              all.put(earlier, ReaderProgress.NONE);
            }
            byte[] progress = batch.progress();
            all.put(
                input, progress == null ? ReaderProgress.NONE : ReaderProgress.decode(progress));
          });
      decoded = all;
    }
    return decoded;
  }

  private String name(int input) {
    TopicPartition partition = setup.partitionOf(input);
    return "partition "
        + partition.partition()
        + (hasSeveralTopics ? " of " + partition.topic() : "");
  }

  private String stream(ChangeBatch batch) {
    return "the changes from " + name(batch.input()) + " to task " + shard;
  }
}
