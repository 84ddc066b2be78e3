package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What one pass after the census is to add up.
 *
 * @param unitsPerWeight a power of two by which weights are multiplied, and then rounded up to
 *     whole units
 * @param steepness how fast an edge's charge moves between its ends as their shares change
 * @param packedVertices a {@link PackedVertex} for each vertex in a {@link Kind#STEP}, and else
 *     none
 * @param scales in a {@link Kind#WEIGH}, the power of two by which each vertex's outgoing and
 *     incoming weights are summed precisely; none in a sweep that release 0.2.0 began
 * @param pairSearch what a step collects for the {@link PairSearch}, if anything
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and read for every edge.
public record SweepPlan(
    Kind kind,
    int vertices,
    boolean weighted,
    double unitsPerWeight,
    int steepness,
    int[] packedVertices,
    short[] scales,
    @Nullable PairSearchPlan pairSearch) {
  // Version 2 added the scales and the pair search.
  private static final int VERSION = 2;

  /** A steepness of this moves the charge as fast as the shares. */
  static final int LEVEL = 1 << 10;

  /**
   * The kinds of pass. Their order is stored, and their names are in the checksum, so neither may
   * change.
   */
  public enum Kind {
    /** Collects a graph that fits the budget. */
    COLLECT,
    /** Adds up the weights at each vertex, now that their total is known. */
    WEIGH,
    /**
     * Measures the current and the best cut, and adds up what is needed to improve the cut and the
     * bound.
     */
    STEP
  }

  public PassSums newSums() {
    return switch (kind) {
      case COLLECT -> new EdgeList(this);
      case WEIGH -> new VertexWeights(this);
      case STEP -> new StepSums(this);
    };
  }

  /** Returns a hash that is the same in every process. */
  public int checksum() {
    // A plan with neither scales nor a pair search keeps the checksum that it had in version 1.
    return Objects.hash(
            kind.name(), vertices, unitsPerWeight, steepness, Arrays.hashCode(packedVertices))
        + (scales.length == 0 ? 0 : Arrays.hashCode(scales))
        + (pairSearch == null ? 0 : pairSearch.checksum());
  }

  long units(double weight) {
    return weighted ? (long) Math.ceil(weight * unitsPerWeight) : 1;
  }

  @SuppressWarnings("EnumOrdinal")
  public void write(NumberOutput out) {
    for (int number : new int[] {VERSION, kind.ordinal(), vertices, weighted ? 1 : 0, steepness}) {
      out.varLong(number);
    }
    out.float64(unitsPerWeight);
    for (int packed : packedVertices) {
      out.fixed(packed, Integer.BYTES);
    }
    out.varLong(scales.length);
    for (short scale : scales) {
      out.zigzag(scale);
    }
    out.varLong(pairSearch == null ? 0 : 1);
    if (pairSearch != null) {
      pairSearch.write(out);
    }
  }

  @SuppressWarnings("EnumOrdinal")
  public static SweepPlan read(NumberInput in) {
    boolean extended = in.versionUpTo(VERSION) > 1;
    Kind kind = Kind.values()[in.varInt()];
    int vertices = in.varInt();
    boolean weighted = in.varLong() == 1;
    int steepness = in.varInt();
    double unitsPerWeight = in.float64();
    int[] packedVertices = new int[kind == Kind.STEP ? vertices : 0];
    Arrays.setAll(packedVertices, vertex -> (int) in.fixed(Integer.BYTES));
    short[] scales = new short[extended ? in.varInt() : 0];
    for (int end = 0; end < scales.length; end++) {
      scales[end] = (short) in.zigzag();
    }
    PairSearchPlan pairSearch = extended && in.varLong() == 1 ? PairSearchPlan.read(in) : null;
    return new SweepPlan(
        kind, vertices, weighted, unitsPerWeight, steepness, packedVertices, scales, pairSearch);
  }
}
