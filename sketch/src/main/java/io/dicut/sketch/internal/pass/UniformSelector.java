package io.dicut.sketch.internal.pass;

/** Keeps a uniform sample of the edges, in cell 0. */
public final class UniformSelector implements Selector {
  private final long salt;
  private final int size;

  public UniformSelector(long seed, int size) {
    this.salt = Ranks.uniformSalt(seed);
    this.size = size;
  }

  @Override
  public int cells() {
    return 1;
  }

  @Override
  public int quota(int cell) {
    return size;
  }

  @Override
  public long expectedEdges() {
    return size;
  }

  @Override
  public boolean placesByIdAlone() {
    return true;
  }

  @Override
  public void place(long id, long source, long target, CellRanks places) {
    places.add(0, Ranks.of(salt, id));
  }
}
