package io.dicut.sketch.internal.pass;

/**
 * How much one part of a pass may hold beyond what the sketch needs from it.
 *
 * @param share the part's expected share of the live edges
 * @param slack the factor held in reserve, so that later deletes do not starve a cell
 */
public record PassCapacity(double share, double slack) {
  private static final double SLACK_FOR_DELETES = 2;
  private static final double DEVIATIONS = 6;

  /** Returns the room for a whole input that never deletes or replaces an edge. */
  public static PassCapacity appendOnly() {
    return new PassCapacity(1, 1);
  }

  /** Returns the room for a part of a changelog. Up to about half of its edges may be deleted. */
  public static PassCapacity changelog(double share) {
    return new PassCapacity(share, SLACK_FOR_DELETES);
  }

  /**
   * Returns how many edges to keep of a cell, were this part to hold {@code assumedShare} of it.
   */
  long keep(long quota, double assumedShare) {
    // One edge past the quota shows where the sample ends.
    double mean = slack * (quota + 1) * assumedShare;
    boolean certain = slack == 1 && assumedShare == 1;
    return (long) Math.ceil(certain ? mean : mean + DEVIATIONS * (Math.sqrt(mean) + 1));
  }
}
