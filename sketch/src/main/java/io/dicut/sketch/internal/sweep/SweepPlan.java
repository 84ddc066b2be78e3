package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import java.util.Arrays;
import java.util.Objects;

/**
 * What one pass after the census is to gather.
 *
 * @param unitsPerWeight a power of two by which weights become whole numbers, rounded up
 * @param steepness how fast an edge's charge moves between its ends as their shares change
 * @param stances one for each vertex in a {@link Kind#STEP}, and else none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and read for every edge.
public record SweepPlan(
    Kind kind,
    int vertices,
    boolean weighted,
    double unitsPerWeight,
    int steepness,
    int[] stances) {
  private static final int VERSION = 1;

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

  public Gathering newGathering() {
    return switch (kind) {
      case COLLECT -> new EdgeList(this);
      case WEIGH -> new VertexWeights(this);
      case STEP -> new StepSums(this);
    };
  }

  /** Returns a hash that is the same in every process. */
  public int checksum() {
    return Objects.hash(kind.name(), vertices, unitsPerWeight, steepness, Arrays.hashCode(stances));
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
    for (int stance : stances) {
      out.fixed(stance, Integer.BYTES);
    }
  }

  @SuppressWarnings("EnumOrdinal")
  public static SweepPlan read(NumberInput in) {
    in.requireVersion(VERSION);
    Kind kind = Kind.values()[in.smallCount()];
    int vertices = in.smallCount();
    boolean weighted = in.count() == 1;
    int steepness = in.smallCount();
    SweepPlan plan =
        new SweepPlan(
            kind,
            vertices,
            weighted,
            in.real(),
            steepness,
            new int[kind == Kind.STEP ? vertices : 0]);
    Arrays.setAll(plan.stances, vertex -> (int) in.fixed(Integer.BYTES));
    return plan;
  }
}
