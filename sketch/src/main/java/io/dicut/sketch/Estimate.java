package io.dicut.sketch;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/**
 * What a run found. OPT is the largest fraction of the edges, or of their weight, that any one
 * directed cut holds; loops are no edges. Not for users to implement: later releases may add
 * methods.
 */
public interface Estimate {
  /**
   * Returns the estimated value of the best cut found, or the paper's output for its algorithms.
   */
  double estimate();

  /**
   * Returns a lower bound on OPT. Both bounds hold together with probability {@link #confidence()}
   * over the seed, and for certain in the whole and swept regimes. Empty where the algorithm proves
   * nothing.
   */
  OptionalDouble lower();

  /** Returns an upper bound on OPT, under the terms of {@link #lower()}. */
  OptionalDouble upper();

  /** Returns the least probability with which the bounds hold. */
  double confidence();

  /** Returns the number of live edges. */
  long edges();

  /** Tells whether {@link #edges()} is a count, not an estimate. */
  boolean edgesExact();

  /** Returns the number of vertices that have a live edge, in the whole and swept regimes. */
  OptionalLong vertices();

  /**
   * Returns the weight of all live edges where they have weights; an estimate unless {@link
   * #edgesExact()}.
   */
  OptionalDouble totalWeight();

  /** Returns why a sweep made no more passes. */
  Optional<StopReason> stopReason();

  /** Returns how the run went on after its first pass. */
  Regime regime();

  /**
   * Returns the number of distinct edges that the answer was computed from, at most {@link
   * #budget()}.
   */
  long storedEdges();

  /** Returns the budget in force, whether given, defaulted or sized by epsilon. */
  int budget();

  /** Returns how often the edges were read. */
  int passes();

  /** Returns the algorithm that ran. */
  Algorithm algorithm();

  /** Returns the seed of every random choice. */
  long seed();

  /** Returns how many equally weighted samples the estimate is worth; empty if none were drawn. */
  OptionalDouble effectiveSamples();

  /**
   * Returns the margin, at the stated confidence, by which sampling may have moved the estimate.
   */
  OptionalDouble samplingError();

  /** Returns the optimum found on the core-set in the dense regime. It overfits: it is no bound. */
  OptionalDouble coreValue();

  /** Returns the constants that the algorithm ran with, by name. */
  Map<String, Double> constants();

  /** Returns the vertices with the largest excess of outgoing edges, largest first. */
  List<Leader> leadingSources();

  /** Returns the vertices with the largest excess of incoming edges, largest first. */
  List<Leader> leadingSinks();

  /** Returns what a reader should know before trusting the figures. */
  List<String> warnings();

  /** Returns the cut itself, where {@link Options#keepCut()} asked for it. */
  Optional<Cut> cut();
}
