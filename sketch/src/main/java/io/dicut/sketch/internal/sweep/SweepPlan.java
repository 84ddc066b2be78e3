package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What one pass after the census is to gather.
 *
 * @param unitsPerWeight a power of two by which weights become whole numbers, rounded up
 * @param steepness how fast an edge's charge moves between its ends as their shares change
 * @param packedVertices one for each vertex in a {@link Kind#STEP}, and else none
 * @param scales in a {@link Kind#WEIGH}, the power of two by which each vertex's outgoing and
 *     incoming weights are summed precisely; none in a sweep that release 0.2.0 began
 * @param survey what a step gathers beside its own sums, if anything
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
    @Nullable PairSearchPlan survey) {
  // Version 2 added the scales and the survey.
  private static final int VERSION = 2;

  /** A steepness of this moves the charge as fast as the shares. */
  static final int LEVEL = 1 << 10;

  /** The kinds of pass. Their order is part of the stored format. */
  public enum Kind {
    /** Collects a graph that fits the budget. */
    COLLECT,
    /** Adds up the weights at each vertex, now that their total is known. */
    WEIGH,
    /** Counts two cuts, and adds up what moves the next one and the bound. */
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
    // A plan with neither scales nor a survey keeps the checksum that it had in version 1.
    return Objects.hash(
            kind.name(), vertices, unitsPerWeight, steepness, Arrays.hashCode(packedVertices))
        + (scales.length == 0 ? 0 : Arrays.hashCode(scales))
        + (survey == null ? 0 : survey.checksum());
  }

  long units(double weight) {
    return weighted ? (long) Math.ceil(weight * unitsPerWeight) : 1;
  }

  @SuppressWarnings("EnumOrdinal")
  public void write(NumberOutput out) {
    for (int number : new int[] {VERSION, kind.ordinal(), vertices, weighted ? 1 : 0, steepness}) {
      out.count(number);
    }
    out.real(unitsPerWeight);
    for (int packed : packedVertices) {
      out.fixed(packed, Integer.BYTES);
    }
    out.count(scales.length);
    for (short scale : scales) {
      out.signed(scale);
    }
    out.count(survey == null ? 0 : 1);
    if (survey != null) {
      survey.write(out);
    }
  }

  @SuppressWarnings("EnumOrdinal")
  public static SweepPlan read(NumberInput in) {
    boolean extended = in.versionUpTo(VERSION) > 1;
    Kind kind = Kind.values()[in.smallCount()];
    int vertices = in.smallCount();
    boolean weighted = in.count() == 1;
    int steepness = in.smallCount();
    double unitsPerWeight = in.real();
    int[] packedVertices = new int[kind == Kind.STEP ? vertices : 0];
    Arrays.setAll(packedVertices, vertex -> (int) in.fixed(Integer.BYTES));
    short[] scales = new short[extended ? in.smallCount() : 0];
    for (int end = 0; end < scales.length; end++) {
      scales[end] = (short) in.signed();
    }
    PairSearchPlan survey = extended && in.count() == 1 ? PairSearchPlan.read(in) : null;
    return new SweepPlan(
        kind, vertices, weighted, unitsPerWeight, steepness, packedVertices, scales, survey);
  }
}
