package io.dicut.sketch.internal.pass;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * The edges that one pass keeps, from the whole input or from one partition.
 *
 * <p>Each cell has a limit, which can only fall. The pass always holds exactly those live edges
 * that rank below the limit in at least one of their cells. So a repeated record changes nothing,
 * an upsert replaces and a delete removes. Two partitions merge by taking the union of their edges
 * and the lower of their limits.
 *
 * <p>Not thread-safe, except for {@link #wants}.
 */
public final class Pass {
  private static final int LEAST_CAPACITY = 256;
  private static final double GROWTH_BETWEEN_TRIMS = 1.5;

  final EdgeTable table;
  final long[] limits;
  Long2ObjectMap<byte[]> names = new Long2ObjectOpenHashMap<>();

  private final Selector selector;
  private final PassCapacity sizing;
  private final long allowance;
  private long capacity;

  public Pass(Selector selector, PassCapacity sizing) {
    this.selector = selector;
    this.sizing = sizing;
    table = new EdgeTable(selector.weighted());
    limits = new long[selector.cells()];
    Arrays.setAll(limits, selector::ceiling);
    allowance = Math.max(LEAST_CAPACITY, sizing.keep(selector.expectedEdges(), sizing.share()));
    capacity = (long) (GROWTH_BETWEEN_TRIMS * allowance);
  }

  /**
   * Tells whether an edge would be kept now. Any thread may call this, with its own {@code places},
   * while another adds edges. It may see an outdated limit, but that is a higher one, so it never
   * rejects an edge wrongly.
   */
  public boolean wants(long id, long source, long target, double weight, CellRanks places) {
    int count =
        weight > 0 && source != target ? places.fill(selector, id, source, target, weight) : 0;
    for (int place = 0; place < count; place++) {
      if (places.isBelow(place, limits[places.cell(place)])) {
        return true;
      }
    }
    return false;
  }

  public void forEachId(LongConsumer action) {
    EdgeRows rows = table.rows();
    for (int row = 0; row < rows.size(); row++) {
      action.accept(rows.id(row));
    }
  }

  /** Adds or replaces an edge for which {@link #wants} has returned true. */
  public void keep(long id, long source, long target, double weight) {
    if (table.hasAtLeast(capacity)) {
      trim();
    }
    table.put(id, source, target, weight);
  }

  public boolean lacksName(long vertex) {
    return selector.keepsName(vertex) && !names.containsKey(vertex);
  }

  /** Remembers those names of a kept edge that the selector asks for. */
  public void name(NamedEdge edge) {
    if (lacksName(edge.source())) {
      names.put(edge.source(), edge.copySourceName());
    }
    if (lacksName(edge.target())) {
      names.put(edge.target(), edge.copyTargetName());
    }
    // Deleted edges leave their names behind, and the table may never fill enough to be trimmed.
    if (names.size() > 3 * capacity) {
      dropUnusedNames();
    }
  }

  public void remove(long id) {
    table.remove(id);
  }

  /**
   * Lowers a limit in advance, to avoid keeping edges that would be dropped later. If the new limit
   * is too low, the cell ends up {@linkplain Sketch#isStarved starved}.
   */
  public void lower(int cell, long limit) {
    limits[cell] = Math.min(limits[cell], limit);
  }

  /** Adds another partition's part of the same pass. */
  public void merge(Pass other) {
    for (int cell = 0; cell < limits.length; cell++) {
      limits[cell] = Math.min(limits[cell], other.limits[cell]);
    }
    if (table.hasAtLeast(capacity)) {
      trim();
    }
    table.merge(other.table.rows(), Pass::outranks);
    names.putAll(other.names);
  }

  /**
   * Picks one of two edges that have the same id in different partitions. Neither is the later one,
   * so the rule is arbitrary, but it is fixed.
   */
  private static boolean outranks(EdgeRows rows, int row, int other) {
    if (rows.weight(row) != rows.weight(other)) {
      return rows.weight(row) > rows.weight(other);
    }
    return rows.source(row) != rows.source(other)
        ? rows.source(row) < rows.source(other)
        : rows.target(row) < rows.target(other);
  }

  /**
   * Lowers limits until the table fits its capacity again, or no cell can safely drop more edges.
   */
  public void trim() {
    CellIndex index = new CellIndex(selector, limits, table.rows());
    // A partition may hold more of one cell than its share of all edges. So assume the largest
    // share for which the table still fits.
    double share = 1;
    while (share > sizing.share() && placesKept(index, share) > allowance) {
      share = Math.max(sizing.share(), share * 0.8);
    }
    for (int cell = 0; cell < limits.length; cell++) {
      long keep = sizing.keep(selector.quota(cell), share);
      if (index.size(cell) > keep) {
        limits[cell] = index.select(cell, (int) keep - 1) + 1;
      }
    }
    table.retain(index.rowsBelowLimits());
    capacity = (long) (GROWTH_BETWEEN_TRIMS * Math.max(allowance, size()));
    dropUnusedNames();
  }

  /** Ends the pass, which must not be changed afterwards. */
  public Sketch finish() {
    return new Sketch(selector, limits, table.rows(), names);
  }

  public int size() {
    return table.rows().size();
  }

  private long placesKept(CellIndex index, double share) {
    long kept = 0;
    for (int cell = 0; cell < limits.length; cell++) {
      kept += Math.min(index.size(cell), sizing.keep(selector.quota(cell), share));
    }
    return kept;
  }

  private void dropUnusedNames() {
    EdgeRows rows = table.rows();
    if (names.size() <= 2L * rows.size()) {
      return;
    }
    Long2ObjectMap<byte[]> used = new Long2ObjectOpenHashMap<>();
    for (int row = 0; row < rows.size(); row++) {
      for (long vertex : new long[] {rows.source(row), rows.target(row)}) {
        if (names.containsKey(vertex)) {
          used.put(vertex, names.get(vertex));
        }
      }
    }
    names = used;
  }
}
