package io.dicut.topology.internal.sample;

import io.dicut.serdes.internal.edges.RecordInspector.Seen;
import io.dicut.topology.internal.result.KeyWarnings;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Checks whether a sample's keys identify edges, as the default identity assumes. */
final class KeyReview {
  // This many different edges under one key cannot be the updates of one edge.
  private static final int MANY_REPLACEMENTS = 50;
  private static final int FEWEST_REPLACEMENTS = 3;
  private static final int FEWEST_MOVES = 20;

  private final Map<ByteBuffer, List<String>> lastEnds = new HashMap<>();
  private final Map<ByteBuffer, Integer> partitionOf = new HashMap<>();
  private final Map<ByteBuffer, Integer> replacementsByKey = new HashMap<>();
  private final Set<ByteBuffer> inSeveralPartitions = new HashSet<>();
  private long records;
  private long keyless;
  private long deletes;
  private long repeats;
  private long bothEndsChanged;
  // For each end, the replacements that changed it alone.
  private final long[] oneEndChanged = new long[2];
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
      inSeveralPartitions.add(key);
    }
    List<String> ends = seen.edge();
    List<String> before = ends.isEmpty() ? lastEnds.remove(key) : lastEnds.put(key, ends);
    if (before != null && !ends.isEmpty()) {
      repeats++;
      replacementsByKey.merge(key, 1, Integer::sum);
      boolean sameSource = before.get(0).equals(ends.get(0));
      boolean sameTarget = before.get(1).equals(ends.get(1));
      bothEndsChanged += sameSource || sameTarget ? 0 : 1;
      if (sameSource != sameTarget) {
        oneEndChanged[sameSource ? 1 : 0]++;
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
            + bothEndsChanged
            + " of them with both ends changed");
    facts.add(deletes + " are deletes");
    return facts;
  }

  /**
   * Warns if records replace unrelated edges under their keys. Deletes and change events show that
   * the keys are deliberate, so they turn this check off.
   */
  Optional<Warning> replacements(TopicSample sample) {
    if (deletes > 0 || changeEvents) {
      return Optional.empty();
    }
    boolean oneKeyTakesMost =
        mostReplacementsOfOneKey() >= MANY_REPLACEMENTS
            && 2 * mostReplacementsOfOneKey() > bothEndsChanged;
    if ((areManyForEachKey(sample) || oneKeyTakesMost) && 2 * bothEndsChanged > records) {
      return Optional.of(
          KeyWarnings.replaceOtherEdges(bothEndsChanged, records, partitionOf.size(), weighted));
    }
    // A key that is a vertex's name needs no warning here, because the run itself checks for that.
    return !keysSpellVertices() && (keysAliasEnd(0) || keysAliasEnd(1))
        ? Optional.of(KeyWarnings.keysAreVertices(weighted))
        : Optional.empty();
  }

  /** Warns that records with lists repeat their keys, since they may be meant as new versions. */
  Optional<Warning> repeatsOfEvents() {
    long repeated = records - keyless - deletes - partitionOf.size();
    return repeated <= 0
        ? Optional.empty()
        : Optional.of(
            WarningCode.UNMATCHED_UPDATES.warning(
                repeated
                    + " of "
                    + records
                    + " sampled records repeat a key, but with --each a key replaces nothing, so all their items count; if they are new versions, name an item's id with --id-field, and otherwise confirm with --identity record"));
  }

  /**
   * Tells whether the keys are other names for one end, such as its hash, under which its edges
   * replace each other.
   */
  private boolean keysAliasEnd(int end) {
    long replaced = oneEndChanged[1 - end];
    return bothEndsChanged + oneEndChanged[end] == 0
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
    double forEachKey = (double) bothEndsChanged / Math.max(1, keys);
    double inTheTopic =
        sample.complete() ? forEachKey : forEachKey * sample.offsets() / Math.max(1, records);
    return inTheTopic >= Math.max(FEWEST_REPLACEMENTS, Math.min(keys, MANY_REPLACEMENTS));
  }

  /**
   * Returns the warnings that a run would give after reading all the records, for {@code inspect}
   * to show in advance.
   */
  List<Warning> preview() {
    List<Warning> doubts = new ArrayList<>();
    if (keysSpellVertices()) {
      doubts.add(KeyWarnings.keysAreVertices(weighted));
    }
    if (!inSeveralPartitions.isEmpty()) {
      doubts.add(KeyWarnings.inSeveralPartitions(inSeveralPartitions.size(), partitionOf.size()));
    }
    if (changeEvents && keyless > 0) {
      doubts.add(
          WarningCode.UNMATCHED_UPDATES.warning(
              "change events have no key, so their updates and deletes reach no edge; "
                  + KeyWarnings.matching(weighted)));
    }
    return doubts;
  }

  private long mostReplacementsOfOneKey() {
    return replacementsByKey.values().stream().mapToLong(Integer::longValue).max().orElse(0);
  }
}
