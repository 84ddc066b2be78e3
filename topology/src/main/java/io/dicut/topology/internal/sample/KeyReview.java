package io.dicut.topology.internal.sample;

import io.dicut.rows.internal.doubts.Doubt;
import io.dicut.rows.internal.warnings.InputWarning;
import io.dicut.serdes.internal.edges.RecordInspector.Seen;
import io.dicut.topology.internal.result.KeyWarnings;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** How the keys of a sample behave, and whether they can be the identity of its edges. */
final class KeyReview {
  // So many edges under one key are no history of one edge, however many keys there are.
  private static final int MANY_REPLACEMENTS = 50;
  private static final int FEWEST_REPLACEMENTS = 3;
  private static final int FEWEST_MOVES = 20;

  private final Map<ByteBuffer, List<String>> lastEnds = new HashMap<>();
  private final Map<ByteBuffer, Integer> partitionOf = new HashMap<>();
  private final Map<ByteBuffer, Integer> uses = new HashMap<>();
  private final Set<ByteBuffer> stray = new HashSet<>();
  private long records;
  private long keyless;
  private long deletes;
  private long repeats;
  private long rewirings;
  // For each end, the replacements that changed it alone.
  private final long[] moves = new long[2];
  private long vertexKeys;
  private boolean changeEvents;
  private final boolean weighted;

  KeyReview(boolean weighted) {
    this.weighted = weighted;
  }

  void add(ConsumerRecord<byte[], byte[]> record, Seen seen) {
    records++;
    changeEvents |= seen.changeEvent();
    deletes += seen.kind().isDelete() ? 1 : 0;
    vertexKeys += seen.keyIsAnEnd() ? 1 : 0;
    if (record.key() == null) {
      keyless++;
      return;
    }
    ByteBuffer key = ByteBuffer.wrap(record.key());
    if (!partitionOf
        .computeIfAbsent(key, unused -> record.partition())
        .equals(record.partition())) {
      stray.add(key);
    }
    List<String> ends = seen.edge();
    List<String> before = ends.isEmpty() ? lastEnds.remove(key) : lastEnds.put(key, ends);
    if (before != null && !ends.isEmpty()) {
      repeats++;
      uses.merge(key, 1, Integer::sum);
      boolean sameSource = before.get(0).equals(ends.get(0));
      boolean sameTarget = before.get(1).equals(ends.get(1));
      rewirings += sameSource || sameTarget ? 0 : 1;
      if (sameSource != sameTarget) {
        moves[sameSource ? 1 : 0]++;
      }
    }
  }

  List<String> facts() {
    List<String> facts = new ArrayList<>();
    facts.add(
        records
            + " records: "
            + (records - keyless)
            + " under "
            + partitionOf.size()
            + " distinct keys, and "
            + keyless
            + " with no key");
    facts.add(
        repeats
            + " replace an earlier edge under their key, "
            + rewirings
            + " of them with both ends changed");
    facts.add(deletes + " are deletes");
    return facts;
  }

  /**
   * Returns the doubt that only records in their order can raise. Deletes and change events vouch
   * for a key.
   */
  Optional<Doubt> replacements(TopicSample sample) {
    if (deletes > 0 || changeEvents) {
      return Optional.empty();
    }
    boolean oneKeyTakesMost = hottest() >= MANY_REPLACEMENTS && 2 * hottest() > rewirings;
    if ((areManyForEachKey(sample) || oneKeyTakesMost) && 2 * rewirings > records) {
      return Optional.of(
          warning(KeyWarnings.replaceOtherEdges(rewirings, records, partitionOf.size(), weighted)));
    }
    // A key that spells its vertex is noticed in all the records.
    return !keysSpellVertices() && (standsFor(0) || standsFor(1))
        ? Optional.of(warning(KeyWarnings.keysAreVertices(weighted)))
        : Optional.empty();
  }

  /**
   * Tells whether the keys are other names for one end, such as its hash, under which its edges
   * replace each other.
   */
  private boolean standsFor(int end) {
    long replaced = moves[1 - end];
    return rewirings + moves[end] == 0
        && 2 * replaced > records
        && replaced >= Math.max(FEWEST_MOVES, (long) FEWEST_REPLACEMENTS * lastEnds.size())
        && lastEnds.values().stream().map(ends -> ends.get(end)).distinct().count()
            == lastEnds.size();
  }

  private boolean keysSpellVertices() {
    return 2 * vertexKeys > records - keyless - deletes && vertexKeys > 0;
  }

  private boolean areManyForEachKey(TopicSample sample) {
    int keys = partitionOf.size();
    double forEachKey = (double) rewirings / Math.max(1, keys);
    double inTheTopic =
        sample.complete() ? forEachKey : forEachKey * sample.offsets() / Math.max(1, records);
    return inTheTopic >= Math.max(FEWEST_REPLACEMENTS, Math.min(keys, MANY_REPLACEMENTS));
  }

  /** Returns the doubts that a run finds for itself, in all the records. */
  List<Doubt> preview() {
    List<Doubt> doubts = new ArrayList<>();
    if (keysSpellVertices()) {
      doubts.add(warning(KeyWarnings.keysAreVertices(weighted)));
    }
    if (!stray.isEmpty()) {
      doubts.add(warning(KeyWarnings.inSeveralPartitions(stray.size(), partitionOf.size())));
    }
    if (changeEvents && keyless > 0) {
      doubts.add(
          Doubt.warning(
              InputWarning.UNMATCHED_UPDATES,
              "change events have no key, so their updates and deletes reach no edge; "
                  + KeyWarnings.matching(weighted)));
    }
    return doubts;
  }

  private static Doubt warning(String text) {
    return new Doubt(Doubt.Level.WARNING, text);
  }

  private long hottest() {
    return uses.values().stream().mapToLong(Integer::longValue).max().orElse(0);
  }
}
