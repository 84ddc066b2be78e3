package io.dicut.topology.internal.operations;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunResult;
import io.dicut.engine.internal.replay.Timeline;
import io.dicut.rows.internal.changes.PendingFaults;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.RangeReader;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.OnError;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.Window;
import io.dicut.topology.internal.live.read.RecordRows;
import io.dicut.topology.internal.reading.BadRecords;
import io.dicut.topology.internal.reading.RecordTally;
import io.dicut.topology.internal.result.RecordCounts;
import io.dicut.topology.internal.sample.TopicReviews;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;

/**
 * The records of a graph's topics as a timeline. Reading them joins no group, and writes nothing.
 */
public final class TopicHistory implements AutoCloseable {
  private final Settings settings;
  private final Timeline timeline;
  private final RecordCounts counts = new RecordCounts();
  private final List<Warning> warnings = new ArrayList<>();
  private final List<OffsetRange> offsets;
  private final List<String> notes;
  private long done;

  private TopicHistory(Cluster cluster, DoubleConsumer progress) {
    settings = cluster.settings();
    TopicReviews reviews = TopicReviews.of(cluster, settings, LiveSettings::decoding, warnings);
    warnings.addAll(reviews.warningsOrRefusal());
    notes = reviews.notes();
    TimeRange times = Window.at(cluster.now(), settings);
    RowRules rules = RunSettings.rules(settings);
    timeline =
        new Timeline(
            rules.identity(true) == Identity.RECORD
                ? Timeline.Versions.UNIQUE
                : rules.time() == null ? Timeline.Versions.ALL : Timeline.Versions.LAST,
            rules.weight() != null);
    try {
      offsets =
          cluster
              .topics()
              .ranges(cluster.topics().requireEdges(settings), IsolationLevel.READ_COMMITTED);
      for (int place = 0; place < reviews.all().size(); place++) {
        Settings settled =
            reviews
                .all()
                .get(place)
                .timeFormat()
                .map(format -> settings.with(Catalog.TIME_FORMAT, format))
                .orElse(settings);
        // A range that is not all of time has a record without a timestamp refused.
        read(
            cluster,
            place,
            LiveSettings.decoding(
                settled,
                times.isAll() && rules.time() == null ? new TimeRange(0, Long.MAX_VALUE) : times),
            progress);
      }
    } catch (RuntimeException e) {
      timeline.close();
      throw e;
    }
  }

  /** Reads the whole topic. The settings must have no window that moves. */
  public static TopicHistory read(Settings settings, DoubleConsumer progress) {
    try (Cluster cluster = Cluster.connect(settings)) {
      return new TopicHistory(cluster, progress);
    }
  }

  public Timeline timeline() {
    return timeline;
  }

  public List<String> notes() {
    return notes;
  }

  /** Fills in what was read, and returns the doubts about it. */
  public List<Warning> describe(RunResult result) {
    result.setTopic(settings.get(Catalog.TOPIC));
    result.setOffsets(offsets);
    return Stream.concat(
            warnings.stream(), counts.reportIn(result, settings.get(Catalog.IDENTITY)).stream())
        .distinct()
        .toList();
  }

  @Override
  public void close() {
    timeline.close();
  }

  private void read(Cluster cluster, int place, Decoding decoding, DoubleConsumer progress) {
    String topic = EdgeTopics.names(settings).get(place);
    double total = offsets.stream().mapToLong(range -> range.getEnd() - range.getStart()).sum();

    try (RangeReader reader = new RangeReader(cluster, topic)) {
      for (OffsetRange range : offsets) {
        if (range.getTopic() != null && !range.getTopic().equals(topic)) {
          continue;
        }
        int input = EdgeTopics.input(place, range.getPartition());
        RecordTally tally = new RecordTally(decoding.rules(), 1, null);
        PendingFaults faults = new PendingFaults();
        long before = done - range.getStart();
        long[] unbrokenTo = {range.getStart()};
        try (RecordRows rows = new RecordRows(topic, place, decoding, cluster.registry(), tally)) {
          reader.readWhole(
              range,
              record -> {
                unbrokenTo[0] += record.offset() == unbrokenTo[0] ? 1 : 0;
                add(input, record, rows, tally, faults);
                if (record.offset() % 10_000 == 0) {
                  progress.accept((before + record.offset()) / total);
                }
              });
        }
        if (!faults.isEmpty()) {
          throw new InvalidInputException(faults.first().orElseThrow());
        }
        counts.add(input, tally.counts());
        done = before + range.getEnd();
        if (cluster.topics().committedRanges(topic).get(range.getPartition()).getStart()
                > unbrokenTo[0]
            && unbrokenTo[0] < range.getEnd()) {
          warnings.add(
              EdgeTopics.about(
                  settings,
                  topic,
                  WarningCode.DELETED_DURING_RUN.warning(
                      "retention deleted the oldest records while they were read, so the first steps may lack some; start later with --since")));
        }
      }
    }
  }

  private void add(
      int input,
      ConsumerRecord<byte[], byte[]> record,
      RecordRows rows,
      RecordTally tally,
      PendingFaults faults) {
    rows.read(
        record.partition(),
        record.offset(),
        record.timestamp(),
        record.key(),
        record.value(),
        record.headers(),
        (row, fault) -> {
          if (fault != null) {
            String place =
                BadRecords.describe(record.topic(), record.partition(), record.offset(), fault);
            boolean skips = settings.get(Catalog.ON_ERROR) == OnError.SKIP;
            tally.addBad(rows.isAtFirstRow(), skips ? () -> place : null);
            if (!skips
                && !(row.removes() && faults.defer(row.id(), BadRecords.failure(place, fault)))) {
              throw new InvalidInputException(BadRecords.failure(place, fault), fault);
            }
          } else if (row.edge() != null || row.removes()) {
            faults.replace(row.id());
          }
          timeline.add(input, row);
        });
  }
}
