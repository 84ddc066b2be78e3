package io.dicut.topology.internal.live.read;

import io.dicut.rows.internal.times.TimeRange;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.sample.TopicReview;
import io.dicut.topology.internal.sample.TopicSample;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Checks the fields that conditions, lists and groups name against the first records of a user's
 * stream, since a mistyped one would lose or misplace every row in silence. {@code watch} samples
 * its topic instead.
 */
final class FieldCheck {
  private static final int RECORDS = 100;

  private final ReaderParts parts;
  private final Settings settings;
  private final @Nullable SchemaRegistry registry;
  private final List<ConsumerRecord<byte[], byte[]>> sample = new ArrayList<>();

  FieldCheck(ReaderParts parts, Settings settings, @Nullable SchemaRegistry registry) {
    this.parts = parts;
    this.settings = settings;
    this.registry = registry;
    parts.state.hasCheckedFields |=
        Stream.of(Catalog.WHERE, Catalog.REVERSE_WHEN, Catalog.EACH, Catalog.GROUP_BY)
            .noneMatch(settings::isGiven);
  }

  void add(Record<byte[], byte[]> record) {
    if (!parts.state.hasCheckedFields && record.value() != null) {
      sample.add(
          new ConsumerRecord<>(
              parts.topic(),
              parts.partition(),
              sample.size(),
              record.timestamp(),
              TimestampType.CREATE_TIME,
              0,
              0,
              record.key(),
              record.value(),
              record.headers(),
              Optional.empty()));
      if (sample.size() == RECORDS) {
        check();
      }
    }
  }

  /** Throws if no record so far has a field that a condition needs. */
  void check() {
    if (sample.isEmpty()) {
      return;
    }
    String topic = sample.get(0).topic();
    TopicSample taken = new TopicSample(List.copyOf(sample), sample.size(), false, TimeRange.ALL);
    sample.clear();
    Settings named =
        settings.isGiven(Catalog.TOPIC) ? settings : settings.with(Catalog.TOPIC, topic);
    for (Warning doubt : new TopicReview(named, registry, taken, LiveSettings::decoding).doubts()) {
      if (doubt.code() == WarningCode.MISSING_FIELD && doubt.level() == Warning.Level.REFUSAL) {
        throw new InvalidInputException("in topic " + topic + ", " + doubt.print());
      }
    }
    parts.state.hasCheckedFields = true;
    parts.isDirty = true;
  }
}
