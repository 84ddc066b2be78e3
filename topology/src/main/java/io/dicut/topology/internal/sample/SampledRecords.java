package io.dicut.topology.internal.sample;

import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.Field;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.serdes.internal.edges.RecordInspector;
import io.dicut.serdes.internal.edges.RecordInspector.Seen;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** A sample's records as a run would read them, sorted by what they turn out to be. */
final class SampledRecords {
  /** A row of a record, with what it is read as. */
  record Read(ConsumerRecord<byte[], byte[]> record, int item, Seen seen) {}

  private static final int ROWS = 20_000;
  private static final int FEWEST_ITEMS = 4;

  final KeyReview keys;

  /** Whether these are all the rows of the topic. */
  boolean complete;

  /** The records that are edges, replaced or not. */
  final List<Read> edges = new ArrayList<>();

  /** The deletes, the bad records and the rows that are filtered out. */
  final List<Read> others = new ArrayList<>();

  final List<CollapseReview.Replacement> replacements = new ArrayList<>();

  // The last record of each id. A record without an id is keyed by itself.
  private final Map<Object, Read> last = new LinkedHashMap<>();

  SampledRecords(
      String topic, Decoding decoding, @Nullable SchemaRegistry registry, TopicSample taken) {
    RowRules rules = decoding.rules();
    keys = new KeyReview(rules.weight() != null);
    complete = taken.complete();
    int most =
        Math.min(
            Field.MOST_GROWN_POSITIONS,
            Math.max(FEWEST_ITEMS, ROWS / Math.max(1, taken.records().size())));
    try (RecordInspector inspector = new RecordInspector(topic, decoding, registry)) {
      for (ConsumerRecord<byte[], byte[]> record : taken.records()) {
        if (rules.time() != null
            || record.timestamp() < 0
            || rules.window().contains(record.timestamp())) {
          List<Seen> rows =
              inspector.inspect(
                  record.key(), record.value(), record.headers(), record.timestamp(), most);
          complete &= rows.size() < most;
          IntStream.range(0, rows.size())
              .forEach(item -> add(new Read(record, item, rows.get(item))));
        }
      }
    }
  }

  /** Returns the bad records that no later one of the sample replaces. */
  List<Read> faults() {
    return last.values().stream().filter(read -> read.seen.fault() != null).toList();
  }

  /** Tells whether no later record of the sample replaces this one. */
  @SuppressWarnings("ReferenceEquality") // A repeat is equal to the record that it replaces.
  boolean isLast(Read read) {
    return last.get(idOf(read)) == read;
  }

  Stream<Seen> all() {
    return Stream.concat(edges.stream(), others.stream()).map(Read::seen);
  }

  /** Returns the rows, whatever became of them. Deletes may hold only a part of theirs. */
  Sample rows() {
    return Sample.ofFields(
        RowOrigin.TOPIC,
        all()
            .filter(seen -> !seen.kind().isDelete())
            .map(Seen::fields)
            .filter(fields -> !fields.isEmpty())
            .toList(),
        complete);
  }

  private void add(Read read) {
    Seen seen = read.seen;
    boolean isEdge = seen.kind() == Change.Kind.EDGE;
    (isEdge ? edges : others).add(read);
    if (seen.kind() == Change.Kind.NOTHING && seen.fault() == null) {
      return;
    }
    if (read.item == 0) {
      keys.add(read.record, seen);
    }
    Read earlier = last.put(idOf(read), read);
    if (isEdge && earlier != null && earlier.seen.kind() == Change.Kind.EDGE) {
      replacements.add(new CollapseReview.Replacement(earlier.seen, seen));
    }
  }

  private static Object idOf(Read read) {
    return Objects.requireNonNullElse(read.seen.id(), List.of(read.record, read.item));
  }
}
