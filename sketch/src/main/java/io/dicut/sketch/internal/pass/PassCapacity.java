package io.dicut.sketch.internal.pass;

/**
 * How many edges a pass keeps for one partition, or for a whole input.
 *
 * @param share the partition's expected share of the live edges
 * @param slack how many times its share it keeps, so that later deletes do not leave a cell short
 */
public record PassCapacity(double share, double slack) {
  private static final double SLACK_FOR_DELETES = 2;
  private static final double DEVIATIONS = 6;

  /** Returns the capacity for a whole input that never deletes or replaces an edge. */
  public static PassCapacity appendOnly() {
    return new PassCapacity(1, 1);
  }

  /** Returns the capacity for a share of a changelog. About half of its edges may be deleted. */
  public static PassCapacity changelog(double share) {
    return new PassCapacity(share, SLACK_FOR_DELETES);
  }

  /**
   * Returns how many edges of a cell to keep, if this partition holds {@code assumedShare} of them.
   */
  long keep(long quota, double assumedShare) {
    // One edge past the quota shows where the sample ends.
    double mean = slack * (quota + 1) * assumedShare;
    boolean certain = slack == 1 && assumedShare == 1;
    return (long) Math.ceil(certain ? mean : mean + DEVIATIONS * (Math.sqrt(mean) + 1));
  }
}
