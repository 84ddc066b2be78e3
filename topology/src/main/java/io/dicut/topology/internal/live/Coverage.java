package io.dicut.topology.internal.live;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunResult;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.topology.internal.result.RecordCounts;
import io.dicut.warnings.internal.Warning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** How far a task's graphs have read each partition of the edge topic, and what its readers met. */
final class Coverage {
  private final KeyValueStore<Bytes, byte[]> store;
  private final @Nullable TopicProbe probe;
  private final @Nullable CompletableFuture<List<TopicProbe.End>> ends;
  private final SortedMap<Integer, Shipment> progress = new TreeMap<>();
  // Other threads read this for the lag, where a slightly old offset does no harm.
  private volatile long[] next = {};
  private boolean caughtUp;
  private @Nullable RecordCounts counts;

  Coverage(KeyValueStore<Bytes, byte[]> store, @Nullable TopicProbe probe) {
    this.store = store;
    this.probe = probe;
    ends = probe == null ? null : probe.ends();
    caughtUp = probe == null;
    StoreKeys.scan(
        store,
        StoreKeys.of(StoreKeys.PROGRESS),
        Integer.MAX_VALUE,
        (key, bytes) -> note(new Shipment(bytes)));
  }

  /** Notes that a shipment has arrived, and tells whether it has entries. */
  boolean accept(Shipment shipment) {
    if (note(shipment)) {
      store.put(StoreKeys.of(StoreKeys.PROGRESS, shipment.partition()), shipment.bytes());
      return false;
    }
    return true;
  }

  /**
   * Tells whether all that the topic held when this task started has arrived. Until then the graph
   * may be half loaded, also after a restart: its window has moved on, but the new rows are unread.
   */
  boolean hasCaughtUp() {
    if (!caughtUp && probe != null && ends != null && ends.isDone()) {
      List<TopicProbe.End> wanted = ends.join();
      List<OffsetRange> held = probe.ranges();
      caughtUp =
          IntStream.range(0, wanted.size())
              .allMatch(
                  at ->
                      progress.containsKey(at)
                          && Math.max(progress.get(at).nextOffset(), held.get(at).getStart())
                              > wanted.get(at).lastRecord());
      for (int at = 0; caughtUp && at < wanted.size(); at++) {
        next[at] = Math.max(next[at], wanted.get(at).offset());
      }
    }
    return caughtUp;
  }

  /**
   * Tells whether a bad record waits to be replaced, so that a result would leave it out in
   * silence.
   */
  boolean isInDoubt() {
    return progress.values().stream()
        .anyMatch(shipment -> shipment.type() == Shipment.PROGRESS_IN_DOUBT);
  }

  /** Returns a number that grows whenever more is covered. */
  long sum() {
    return LongStream.of(next).sum();
  }

  OptionalLong lag() {
    return probe == null
        ? OptionalLong.empty()
        : OptionalLong.of(
            probe.ranges().stream()
                .mapToLong(
                    range ->
                        Math.max(
                            0,
                            range.getEnd()
                                - Math.max(
                                    range.getStart(),
                                    range.getPartition() < next.length
                                        ? next[range.getPartition()]
                                        : 0)))
                .sum());
  }

  /** Fills in a completed result's offsets and counts, and returns the warnings about the topic. */
  List<Warning> describe(RunResult result, Identity identity) {
    result.setOffsets(
        IntStream.range(0, next.length).mapToObj(at -> new OffsetRange(at, 0L, next[at])).toList());
    lag().ifPresent(result::setLag);
    List<Warning> warnings = new ArrayList<>();
    if (probe != null) {
      warnings.addAll(probe.warnings());
    }
    RecordCounts all = counts == null ? new RecordCounts() : counts;
    if (counts == null) {
      progress.forEach((partition, shipment) -> all.add(partition, Outbox.countsOf(shipment)));
      counts = all;
    }
    warnings.addAll(all.reportIn(result, identity));
    return warnings;
  }

  /** Tells whether the shipment is one of progress. */
  private boolean note(Shipment shipment) {
    int partition = shipment.partition();
    if (partition >= next.length) {
      next = Arrays.copyOf(next, partition + 1);
    }
    next[partition] = Math.max(next[partition], shipment.nextOffset());
    boolean isProgress = shipment.type() >= Shipment.PROGRESS;
    if (isProgress) {
      progress.put(partition, shipment);
      counts = null;
    }
    return isProgress;
  }
}
