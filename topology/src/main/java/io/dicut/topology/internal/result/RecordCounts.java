package io.dicut.topology.internal.result;

import io.dicut.avro.PartitionSketch;
import io.dicut.avro.RunResult;
import java.util.SortedMap;
import java.util.TreeMap;

/** The partitions' counts of one pass, added up. */
public final class RecordCounts {
  private final SortedMap<Integer, String> firstRejects = new TreeMap<>();
  private long records;
  private long tombstones;
  private long loops;
  private long rejects;
  private long blindDeletes;
  private long keysChecked;
  private long vertexKeys;

  public void add(int partition, PartitionSketch part) {
    records += part.getRecords();
    tombstones += part.getTombstones();
    loops += part.getLoops();
    rejects += part.getRejects();
    blindDeletes += part.getBlindDeletes();
    keysChecked += part.getKeysChecked();
    vertexKeys += part.getVertexKeys();
    if (part.getFirstReject() != null) {
      firstRejects.put(partition, part.getFirstReject());
    }
  }

  public void reportIn(RunResult result) {
    result.setRecords(records);
    result.setTombstones(tombstones);
    result.setLoops(loops);
    result.setRejects(rejects);
    if (!firstRejects.isEmpty()) {
      String example = firstRejects.get(firstRejects.firstKey());
      result.getWarnings().add("bad records skipped: " + rejects + "; one is in " + example);
    }
    if (blindDeletes > 0) {
      result
          .getWarnings()
          .add(
              "deletes that name no edge under this --identity, and so had no effect: "
                  + blindDeletes);
    }
    if (2 * vertexKeys > keysChecked) {
      result
          .getWarnings()
          .add(
              "the keys look like vertices, not edges, so each vertex keeps only its last edge;"
                  + " if that is not meant, use --identity pair or --identity record");
    }
  }
}
