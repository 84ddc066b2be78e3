package io.dicut.sketch.internal.pass;

import static java.nio.charset.StandardCharsets.UTF_8;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import org.jspecify.annotations.Nullable;

/**
 * The result of a pass: for each cell, its live edges of least rank, in rising order. Edges that
 * the pass kept in reserve are hidden. So unless a cell {@link #isStarved}, all that it shows
 * depends only on the live edges.
 */
public final class Sketch {
  private final Selector selector;
  private final long[] limits;
  private final EdgeRows edges;
  private final Long2ObjectMap<byte[]> names;
  private final CellIndex index;

  Sketch(Selector selector, long[] limits, EdgeRows edges, Long2ObjectMap<byte[]> names) {
    this.selector = selector;
    this.limits = limits;
    this.edges = edges;
    this.names = names;
    index = new CellIndex(selector, limits, edges);
    index.sort();
  }

  public int size(int cell) {
    return Math.min(index.size(cell), selector.quota(cell));
  }

  public long id(int cell, int position) {
    return edges.id(index.row(cell, position));
  }

  public long source(int cell, int position) {
    return edges.source(index.row(cell, position));
  }

  public long target(int cell, int position) {
    return edges.target(index.row(cell, position));
  }

  public boolean weighted() {
    return selector.weighted();
  }

  public double weight(int cell, int position) {
    return edges.weight(index.row(cell, position));
  }

  /**
   * Returns when an edge first arrives, if each arrives again and again at a rate equal to its
   * weight.
   */
  public double firstArrival(int cell, int position) {
    return weighted() ? Ranks.time(rank(cell, position)) : Ranks.exponential(rank(cell, position));
  }

  /**
   * Returns the weight that an edge represents in a sample of the ranks below {@code limit}: its
   * own weight, divided by its chance of being sampled. Without weights all edges represent the
   * same amount, and this is 1.
   */
  public double mass(int cell, int position, long limit) {
    double weight = weight(cell, position);
    return weighted() ? weight / -StrictMath.expm1(-weight * Ranks.time(limit)) : 1;
  }

  /** Returns the cell of a first pass that is uniform even if edges have weights. */
  public int uniformCell() {
    return weighted() ? 1 : 0;
  }

  public long rank(int cell, int position) {
    return index.rank(cell, position);
  }

  /**
   * Returns a number below {@link #handles()} that is the same for one edge in all of its cells,
   * for counting distinct edges. The number itself depends on arrival order.
   */
  public int handle(int cell, int position) {
    return index.row(cell, position);
  }

  public int handles() {
    return edges.size();
  }

  /** Returns the rank below which the cell shows every live edge. */
  public long limit(int cell) {
    int quota = selector.quota(cell);
    return index.size(cell) > quota ? index.rank(cell, quota) : limits[cell];
  }

  /** Tells whether the cell shows every live edge below its ceiling. */
  public boolean isComplete(int cell) {
    return limit(cell) == selector.ceiling(cell);
  }

  /** Tells whether deletes or skewed partitions used up the slack and left the cell short. */
  public boolean isStarved(int cell) {
    return index.size(cell) <= selector.quota(cell) && !isComplete(cell);
  }

  /** Estimates, without bias, how many live edges belong to a cell whose ranks are uniform. */
  public double population(int cell) {
    return size(cell) == 0 ? 0 : size(cell) / Ranks.fraction(limit(cell));
  }

  /** Returns the name of an end of a kept edge, if the selector asked for it. */
  public @Nullable String name(long vertex) {
    byte[] name = names.get(vertex);
    return name == null ? null : new String(name, UTF_8);
  }
}
