package io.dicut.sketch.internal.run;

import io.dicut.sketch.Leader;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;

/** Keeps the few vertices that are highest by some measure. Ties go to the first name. */
public final class TopLeaders {
  private static final int KEPT = 10;

  private final ToDoubleFunction<Leader> measure;
  private final NavigableSet<Leader> kept;
  private double least = Double.MIN_VALUE;

  public TopLeaders(ToDoubleFunction<Leader> measure) {
    this.measure = measure;
    kept =
        new TreeSet<>(Comparator.comparingDouble(measure).reversed().thenComparing(Leader::name));
  }

  public static TopLeaders ofSources() {
    return new TopLeaders(leader -> leader.outWeight() - leader.inWeight());
  }

  public static TopLeaders ofSinks() {
    return new TopLeaders(leader -> leader.inWeight() - leader.outWeight());
  }

  /**
   * Tells whether a vertex with this value could be kept. Callers ask before looking up its name.
   */
  public boolean wants(double value) {
    return value >= least;
  }

  public void offer(Leader leader) {
    if (wants(measure.applyAsDouble(leader)) && kept.add(leader) && kept.size() > KEPT) {
      kept.pollLast();
      least = measure.applyAsDouble(kept.last());
    }
  }

  /** Returns the kept vertices, highest first. All have a value above zero. */
  public List<Leader> list() {
    return List.copyOf(kept);
  }
}
