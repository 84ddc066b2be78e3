package io.dicut.sketch;

import java.util.OptionalDouble;
import java.util.OptionalInt;

/** What to compute and how much to keep. Immutable. An option left empty is chosen by the run. */
public final class Options {
  /** The budget where neither a budget nor an epsilon is given. */
  public static final int DEFAULT_BUDGET = 1_000_000;

  /** The largest budget: a sketch with its slack must fit one Java array when it is stored. */
  public static final int MAX_BUDGET = 20_000_000;

  /** The seed where none is given. */
  public static final long DEFAULT_SEED = 1;

  private static final int MAX_COPIES = 1_000_000;
  private static final String RATE = "above 0 and at most 1";

  private final Algorithm algorithm;
  private final OptionalInt budget;
  private final OptionalDouble epsilon;
  private final double confidence;
  private final long seed;
  private final boolean keepCut;
  private final OptionalInt copies;
  private final OptionalInt colors;
  private final OptionalDouble sampleRate;
  private final OptionalDouble degreeRate;
  private final OptionalInt lowDegree;

  private Options(Builder builder) {
    algorithm = builder.algorithm;
    budget = builder.budget;
    epsilon = builder.epsilon;
    confidence = builder.confidence;
    seed = builder.seed;
    keepCut = builder.keepCut;
    copies = builder.copies;
    colors = builder.colors;
    sampleRate = builder.sampleRate;
    degreeRate = builder.degreeRate;
    lowDegree = builder.lowDegree;
  }

  /** Returns a builder that starts from the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the algorithm. */
  public Algorithm algorithm() {
    return algorithm;
  }

  /** Returns the most distinct edges that the merged sketch holds. */
  public OptionalInt budget() {
    return budget;
  }

  /** Returns the wanted sampling error or, for the paper's algorithms, the paper's epsilon. */
  public OptionalDouble epsilon() {
    return epsilon;
  }

  /** Returns the least probability with which the bounds hold. */
  public double confidence() {
    return confidence;
  }

  /** Returns the seed of every random choice. */
  public long seed() {
    return seed;
  }

  /** Returns whether the cut itself is wanted. */
  public boolean keepCut() {
    return keepCut;
  }

  /** Returns the paper's d, the copies made of each edge. */
  public OptionalInt copies() {
    return copies;
  }

  /** Returns the number of colours of the paper's local rule. */
  public OptionalInt colors() {
    return colors;
  }

  /** Returns the rate at which the paper's algorithms sample vertex copies. */
  public OptionalDouble sampleRate() {
    return sampleRate;
  }

  /**
   * Returns the rate at which the paper's two-pass algorithm samples edges for degree estimates.
   */
  public OptionalDouble degreeRate() {
    return degreeRate;
  }

  /** Returns the degree below which the paper's two-pass algorithm stores all edges of a vertex. */
  public OptionalInt lowDegree() {
    return lowDegree;
  }

  /** Collects options. A value out of range throws {@link InvalidInputException}. */
  public static final class Builder {
    private Algorithm algorithm = Algorithm.PROBE;
    private OptionalInt budget = OptionalInt.empty();
    private OptionalDouble epsilon = OptionalDouble.empty();
    private double confidence = 0.95;
    private long seed = DEFAULT_SEED;
    private boolean keepCut = false;
    private OptionalInt copies = OptionalInt.empty();
    private OptionalInt colors = OptionalInt.empty();
    private OptionalDouble sampleRate = OptionalDouble.empty();
    private OptionalDouble degreeRate = OptionalDouble.empty();
    private OptionalInt lowDegree = OptionalInt.empty();

    private Builder() {}

    /** Sets the algorithm; {@link Algorithm#PROBE} by default. */
    public Builder algorithm(Algorithm algorithm) {
      this.algorithm = algorithm;
      return this;
    }

    /** Sets the most distinct edges that the merged sketch holds. */
    public Builder budget(int budget) {
      require(budget >= 1 && budget <= MAX_BUDGET, "budget", budget, "from 1 to " + MAX_BUDGET);
      this.budget = OptionalInt.of(budget);
      return this;
    }

    /** Sets the wanted sampling error or, for the paper's algorithms, the paper's epsilon. */
    public Builder epsilon(double epsilon) {
      require(epsilon > 0 && epsilon < 0.5, "epsilon", epsilon, "above 0 and below 0.5");
      this.epsilon = OptionalDouble.of(epsilon);
      return this;
    }

    /** Sets the least probability with which the bounds hold; 0.95 by default. */
    public Builder confidence(double confidence) {
      require(
          confidence >= 0.5 && confidence < 1,
          "confidence",
          confidence,
          "at least 0.5 and below 1");
      this.confidence = confidence;
      return this;
    }

    /** Sets the seed of every random choice. */
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /** Sets whether the cut itself is wanted; a graph past the budget is then refused. */
    public Builder keepCut(boolean keepCut) {
      this.keepCut = keepCut;
      return this;
    }

    /** Sets the paper's d, the copies made of each edge. */
    public Builder copies(int copies) {
      require(copies >= 1 && copies <= MAX_COPIES, "copies", copies, "from 1 to " + MAX_COPIES);
      this.copies = OptionalInt.of(copies);
      return this;
    }

    /** Sets the number of colours of the paper's local rule. */
    public Builder colors(int colors) {
      require(colors >= 1, "colors", colors, "at least 1");
      this.colors = OptionalInt.of(colors);
      return this;
    }

    /** Sets the rate at which the paper's algorithms sample vertex copies. */
    public Builder sampleRate(double sampleRate) {
      require(sampleRate > 0 && sampleRate <= 1, "sample-rate", sampleRate, RATE);
      this.sampleRate = OptionalDouble.of(sampleRate);
      return this;
    }

    /** Sets the rate at which the paper's two-pass algorithm samples edges for degree estimates. */
    public Builder degreeRate(double degreeRate) {
      require(degreeRate > 0 && degreeRate <= 1, "degree-rate", degreeRate, RATE);
      this.degreeRate = OptionalDouble.of(degreeRate);
      return this;
    }

    /** Sets the degree below which the paper's two-pass algorithm stores all edges of a vertex. */
    public Builder lowDegree(int lowDegree) {
      require(lowDegree >= 1, "low-degree", lowDegree, "at least 1");
      this.lowDegree = OptionalInt.of(lowDegree);
      return this;
    }

    /** Returns the options set so far. */
    public Options build() {
      return new Options(this);
    }

    private static void require(boolean holds, String name, Number value, String range) {
      if (!holds) {
        throw new InvalidInputException(name + " must be " + range + ", not " + value);
      }
    }
  }
}
