package io.dicut.topology.internal.result;

import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.warnings.InputWarning;

/** The texts of the warnings about keys that do not identify edges. */
public final class KeyWarnings {
  static final String DELETES_ASTRAY =
      InputWarning.SEVERAL_PARTITIONS.text(
          "some pairs were deleted in one partition and written in another, and a delete reaches only its own; copy the topic in the order of its timestamps into one that is keyed by the pair");

  static final String WEIGHTS_ASTRAY =
      InputWarning.SEVERAL_PARTITIONS.text(
          "some pairs were written in several partitions, which have no order, so the heaviest counts; if their weights are to add up, use --identity record");

  private KeyWarnings() {}

  public static String keysAreVertices(boolean weighted) {
    return InputWarning.KEYS_ARE_VERTICES.text(
        "the keys look like vertices, not edges, so each vertex keeps only its last edge; if that is not meant, use "
            + (weighted ? "--identity record" : "--identity pair or --identity record"));
  }

  public static String inSeveralPartitions(long keys, long sampled) {
    return InputWarning.SEVERAL_PARTITIONS.text(
        "keys occur in several partitions ("
            + keys
            + " of "
            + sampled
            + " sampled), as after partitions are added, and an update or a delete reaches only its own; copy the topic in the order of its timestamps into a new one or, if every record is an edge, use --identity record");
  }

  static String conflictingIds(long ids, long sampled) {
    return InputWarning.CONFLICTING_IDS.text(
        "ids have different last rows in several partitions ("
            + ids
            + " of "
            + sampled
            + " sampled), which have no order, so the heaviest edge counts, even where another row removes it; key the records by their id, so that each id stays in one partition");
  }

  /** Returns the warning for a live graph, which counts such ids exactly and not from a sample. */
  public static String differInPartitions(long ids, Identity identity) {
    return identity == Identity.PAIR
        ? WEIGHTS_ASTRAY
        : (identity == Identity.FIELD
                ? InputWarning.CONFLICTING_IDS
                : InputWarning.SEVERAL_PARTITIONS)
            .text(
                "ids that have different edges in several partitions, of which the heaviest counts: "
                    + ids
                    + "; key the records by their id, so that each stays in one partition");
  }

  public static String replaceOtherEdges(
      long replacing, long sampled, long keys, boolean weighted) {
    return InputWarning.KEYS_NOT_EDGES.text(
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
