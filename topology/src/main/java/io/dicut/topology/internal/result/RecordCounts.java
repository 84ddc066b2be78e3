package io.dicut.topology.internal.result;

import io.dicut.avro.PartitionSketch;
import io.dicut.avro.RunResult;
import io.dicut.rows.internal.doubts.MarkerReview;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.topology.internal.reading.IdSample;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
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
  private final LongSet idsInSeveralPartitions = new LongOpenHashSet();
  private final LongSet deletedIds = new LongOpenHashSet();
  private final Long2LongMap rowOfId = new Long2LongOpenHashMap();
  private final LongSet conflictingIds = new LongOpenHashSet();
  private long records;
  private long tombstones;
  private long loops;
  private long rejects;
  private long blindDeletes;
  private long blindUpdates;
  private long suspectedDeletes;
  private long keysChecked;
  private long vertexKeys;
  private long keyDeletes;
  private long otherKeys;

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
    keyDeletes += part.getKeyDeletes();
    otherKeys += part.getOtherKeys();

    if (part.getFirstReject() != null) {
      firstRejects.put(partition, part.getFirstReject());
    }
    if (part.getSuspectedFlag() != null) {
      suspectedFlags.add(part.getSuspectedFlag());
    }
    for (int at = 0; at < part.getIdRows().size(); at++) {
      long id = part.getIdSample().get(at);
      long row = part.getIdRows().get(at);
      if (rowOfId.getOrDefault(id, row) != row) {
        conflictingIds.add(id);
      }
      rowOfId.put(id, row);
    }
    for (long entry : part.getIdRows().isEmpty() ? part.getIdSample() : List.<Long>of()) {
      long hash = IdSample.hashOf(entry);
      if (partitionOfId.getOrDefault(hash, partition) != partition) {
        idsInSeveralPartitions.add(hash);
      }
      partitionOfId.put(hash, partition);
      if (IdSample.isDelete(entry)) {
        deletedIds.add(hash);
      }
    }
  }

  /** Sets a result's counts, and returns the warnings that they raise. */
  public List<Warning> reportIn(RunResult result, Identity identity) {
    result.setRecords(records);
    result.setTombstones(tombstones);
    result.setLoops(loops);
    result.setRejects(rejects);
    boolean weighted = result.getTotalWeight() != null;
    boolean byIdField = result.getSettings().containsKey(RowRules.ID);
    List<Warning> warnings = new ArrayList<>();
    if (!firstRejects.isEmpty()) {
      warnings.add(
          WarningCode.BAD_RECORDS.warning(
              "bad records skipped: "
                  + rejects
                  + "; one is in "
                  + firstRejects.get(firstRejects.firstKey())));
    }

    if (blindDeletes > 0) {
      warnings.add(
          WarningCode.UNMATCHED_DELETES.warning(
              result.getSettings().containsKey(RowRules.EACH)
                  ? KeyWarnings.DELETES_OF_LISTS
                  : unmatchedDeletes(byIdField, identity, weighted)));
    }
    if (keyDeletes > 0 && otherKeys > 0) {
      warnings.add(
          WarningCode.UNMATCHED_DELETES.warning(
              "deletes that have only a key, which was taken for the id though the keys of edges are not their ids: "
                  + keyDeletes
                  + "; without --id-field they are matched by their keys"));
    }
    if (blindUpdates > 0) {
      warnings.add(
          WarningCode.UNMATCHED_UPDATES.warning(
              "updates that have no key, and so each added an edge: "
                  + blindUpdates
                  + "; "
                  + KeyWarnings.matching(weighted)));
    }
    if (suspectedDeletes > 0) {
      warnings.add(MarkerReview.aboutDeletes(suspectedDeletes, suspectedFlags.first()));
    }
    if (2 * vertexKeys > keysChecked) {
      warnings.add(KeyWarnings.keysAreVertices(weighted));
    }
    if (!conflictingIds.isEmpty()) {
      warnings.add(KeyWarnings.conflictingIds(conflictingIds.size(), rowOfId.size()));
    }
    // A pair that is only repeated in several partitions is still one edge.
    if (keysChecked > 0 && !idsInSeveralPartitions.isEmpty()) {
      warnings.add(
          KeyWarnings.inSeveralPartitions(idsInSeveralPartitions.size(), partitionOfId.size()));
    } else if (!Collections.disjoint(idsInSeveralPartitions, deletedIds)) {
      warnings.add(KeyWarnings.DELETES_ASTRAY);
    } else if (weighted && !idsInSeveralPartitions.isEmpty()) {
      warnings.add(KeyWarnings.WEIGHTS_ASTRAY);
    }
    return warnings;
  }

  private String unmatchedDeletes(boolean byIdField, Identity identity, boolean weighted) {
    if (byIdField) {
      return "deletes that lack the id field, and so had no effect: %s; name a field that they have, such as the table's primary key"
          .formatted(blindDeletes);
    }
    String remedy =
        switch (identity) {
          case KEY -> "they have no key, but " + KeyWarnings.matching(weighted);
          case PAIR -> "--identity key matches them by their keys";
          default -> "--id-field names the field that matches them";
        };
    return "deletes that name no edge under this --identity, and so had no effect: %s; %s"
        .formatted(blindDeletes, remedy);
  }
}
