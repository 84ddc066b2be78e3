package io.dicut.topology.internal.result;

/** What a result, or a sample, says where the keys do not identify the edges. */
public final class KeyWarnings {
  public static final String KEYS_ARE_VERTICES =
      "the keys look like vertices, not edges, so each vertex keeps only its last edge; if that is not meant, use --identity pair or --identity record";

  static final String DELETES_ASTRAY =
      "some pairs were deleted in one partition and written in another, and a delete reaches only its own; copy the topic in the order of its timestamps into one that is keyed by the pair";

  static final String WEIGHTS_ASTRAY =
      "some pairs were written in several partitions, which have no order, so the heaviest counts; if their weights are to add up, use --identity record";

  private KeyWarnings() {}

  public static String inSeveralPartitions(long keys, long sampled) {
    return "keys occur in several partitions ("
        + keys
        + " of "
        + sampled
        + " sampled), as after partitions are added, and an update or a delete reaches only its own; copy the topic in the order of its timestamps into a new one or, if every record is an edge, use --identity record";
  }

  public static String replaceOtherEdges(long replacing, long sampled, long keys) {
    return "the keys do not seem to identify edges: "
        + replacing
        + " of "
        + sampled
        + " sampled records replace an edge with other ends, under "
        + keys
        + " keys; --identity record counts every record, and --identity pair every pair";
  }
}
