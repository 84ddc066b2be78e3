package io.dicut.topology.internal.result;

import io.dicut.rows.internal.ends.Identity;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;

/** The warnings about keys that do not identify edges. */
public final class KeyWarnings {
  static final Warning DELETES_ASTRAY =
      WarningCode.SEVERAL_PARTITIONS.warning(
          "some pairs were deleted in one partition and written in another, and a delete reaches only its own; copy the topic in the order of its timestamps into one that is keyed by the pair");

  static final Warning WEIGHTS_ASTRAY =
      WarningCode.SEVERAL_PARTITIONS.warning(
          "some pairs were written in several partitions, which have no order, so the heaviest counts; if their weights are to add up, use --identity record");

  /** Says why tombstones have no effect under {@code --each}. */
  public static final String DELETES_OF_LISTS =
      "with --each a record is an event, so a tombstone or a delete that lists no items removes nothing; to delete an item, give --id-field and --delete-when, and write a record that lists it";

  private KeyWarnings() {}

  public static Warning keysAreVertices(boolean weighted) {
    return WarningCode.KEYS_ARE_VERTICES.warning(
        "the keys look like vertices, not edges, so each vertex keeps only its last edge; if that is not meant, use "
            + (weighted ? "--identity record" : "--identity pair or --identity record"));
  }

  public static Warning inSeveralPartitions(long keys, long sampled) {
    return WarningCode.SEVERAL_PARTITIONS.warning(
        "keys occur in several partitions ("
            + keys
            + " of "
            + sampled
            + " sampled), as after partitions are added, and an update or a delete reaches only its own; copy the topic in the order of its timestamps into a new one or, if every record is an edge, use --identity record");
  }

  static Warning conflictingIds(long ids, long sampled) {
    return WarningCode.CONFLICTING_IDS.warning(
        "ids have different last rows in several partitions ("
            + ids
            + " of "
            + sampled
            + " sampled), which have no order, so the heaviest edge counts, even where another row removes it; key the records by their id, so that each id stays in one partition");
  }

  /** Returns the warning for a live graph, which counts such ids exactly and not from a sample. */
  public static Warning differInPartitions(long ids, Identity identity) {
    return identity == Identity.PAIR
        ? WEIGHTS_ASTRAY
        : (identity == Identity.FIELD
                ? WarningCode.CONFLICTING_IDS
                : WarningCode.SEVERAL_PARTITIONS)
            .warning(
                "ids that have different edges in several partitions, of which the heaviest counts: "
                    + ids
                    + "; key the records by their id, so that each stays in one partition");
  }

  public static Warning replaceOtherEdges(
      long replacing, long sampled, long keys, boolean weighted) {
    return WarningCode.KEYS_NOT_EDGES.warning(
        "the keys do not seem to identify edges: "
            + replacing
            + " of "
            + sampled
            + " sampled records replace an edge with other ends, under "
            + keys
            + " keys; --identity record counts every record"
            + (weighted ? "" : ", and --identity pair every pair"));
  }

  /**
   * Advises how to match an update or delete without a key to its edge. With weights it never
   * suggests {@code --identity pair}, since payments between two accounts would replace each other.
   */
  public static String matching(boolean weighted) {
    return weighted
        ? "--id-field names the field that matches them"
        : "--identity pair matches them by their ends";
  }
}
