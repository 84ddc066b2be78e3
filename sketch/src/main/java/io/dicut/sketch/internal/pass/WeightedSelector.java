package io.dicut.sketch.internal.pass;

/**
 * Keeps a sample by weight in cell 0. That sample may miss the light edges, so cell 1 keeps a
 * uniform sample from which to estimate the number of edges.
 */
public final class WeightedSelector implements Selector {
  private final long salt;
  private final long countingSalt;
  private final int size;
  private final int countingSize;

  public WeightedSelector(long seed, int size, int countingSize) {
    salt = Ranks.uniformSalt(seed);
    countingSalt = Ranks.salt(seed, "count of edges");
    this.size = size;
    this.countingSize = countingSize;
  }

  @Override
  public int cells() {
    return 2;
  }

  @Override
  public int quota(int cell) {
    return cell == 0 ? size : countingSize;
  }

  @Override
  public long expectedEdges() {
    return (long) size + countingSize;
  }

  @Override
  public boolean weighted() {
    return true;
  }

  @Override
  public void place(long id, long source, long target, CellRanks places) {
    places.add(0, Ranks.of(salt, id));
    places.addEvenly(1, Ranks.of(countingSalt, id));
  }
}
