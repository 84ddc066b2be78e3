package io.dicut.topology.internal.result;

import io.dicut.avro.PartitionSketch;
import io.dicut.avro.RunResult;
import io.dicut.rows.internal.doubts.Doubt;
import io.dicut.topology.internal.config.Identity;
import io.dicut.topology.internal.phase.IdSample;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** The partitions' counts of one pass, added up. */
public final class RecordCounts {
  private final SortedMap<Integer, String> firstRejects = new TreeMap<>();
  private final SortedSet<String> suspectedFlags = new TreeSet<>();
  private final Long2IntMap partitionOfId = new Long2IntOpenHashMap();
  private final LongSet strayIds = new LongOpenHashSet();
  private final LongSet deletedIds = new LongOpenHashSet();
  private long records;
  private long tombstones;
  private long loops;
  private long rejects;
  private long blindDeletes;
  private long blindUpdates;
  private long suspectedDeletes;
  private long keysChecked;
  private long vertexKeys;

  public void add(int partition, PartitionSketch part) {
    records += part.getRecords();
    tombstones += part.getTombstones();
    loops += part.getLoops();
    rejects += part.getRejects();
    blindDeletes += part.getBlindDeletes();
    blindUpdates += part.getBlindUpdates();
    suspectedDeletes += part.getSuspectedDeletes();
    keysChecked += part.getKeysChecked();
    vertexKeys += part.getVertexKeys();
    if (part.getFirstReject() != null) {
      firstRejects.put(partition, part.getFirstReject());
    }
    if (part.getSuspectedFlag() != null) {
      suspectedFlags.add(part.getSuspectedFlag());
    }
    for (long entry : part.getIdSample()) {
      long hash = IdSample.hashOf(entry);
      if (partitionOfId.getOrDefault(hash, partition) != partition) {
        strayIds.add(hash);
      }
      partitionOfId.put(hash, partition);
      if (IdSample.isDelete(entry)) {
        deletedIds.add(hash);
      }
    }
  }

  public void reportIn(RunResult result, Identity identity) {
    result.setRecords(records);
    result.setTombstones(tombstones);
    result.setLoops(loops);
    result.setRejects(rejects);
    List<String> warnings = result.getWarnings();
    if (!firstRejects.isEmpty()) {
      warnings.add(
          "bad records skipped: "
              + rejects
              + "; one is in "
              + firstRejects.get(firstRejects.firstKey()));
    }
    if (blindDeletes > 0) {
      warnings.add(
          "deletes that name no edge under this --identity, and so had no effect: "
              + blindDeletes
              + (identity == Identity.KEY
                  ? "; they have no key, but --identity pair matches them by their ends"
                  : identity == Identity.PAIR
                      ? "; --identity key matches them by their keys"
                      : ""));
    }
    if (blindUpdates > 0) {
      warnings.add(
          "updates that have no key, and so each added an edge: "
              + blindUpdates
              + "; --identity pair matches them by their ends");
    }
    if (suspectedDeletes > 0) {
      warnings.add(Doubt.aboutDeletes(suspectedDeletes, suspectedFlags.first()));
    }
    if (2 * vertexKeys > keysChecked) {
      warnings.add(KeyWarnings.KEYS_ARE_VERTICES);
    }
    // A pair that is only repeated in several partitions is still one edge.
    if (keysChecked > 0 && !strayIds.isEmpty()) {
      warnings.add(KeyWarnings.inSeveralPartitions(strayIds.size(), partitionOfId.size()));
    } else if (!Collections.disjoint(strayIds, deletedIds)) {
      warnings.add(KeyWarnings.DELETES_ASTRAY);
    } else if (result.getTotalWeight() != null && !strayIds.isEmpty()) {
      warnings.add(KeyWarnings.WEIGHTS_ASTRAY);
    }
  }
}
