package io.dicut.sketch;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;

/** What to compute and how much to keep. Immutable. An option left empty is chosen by the run. */
public final class Options {
  /** The budget where neither a budget nor an epsilon is given. */
  public static final int DEFAULT_BUDGET = 1_000_000;

  /** The largest budget: a sketch with its slack must fit one Java array when it is stored. */
  public static final int MAX_BUDGET = 20_000_000;

  /** The seed where none is given. */
  public static final long DEFAULT_SEED = 1;

  /** The most vertices that a sweep can be allowed: their sums must fit one Java array. */
  public static final int MAX_VERTICES = 250_000_000;

  private static final int MAX_PASSES = 1000;
  private static final int MAX_COPIES = 1_000_000;
  private static final String RATE = "above 0 and at most 1";
  private static final Pattern WARNING_CODE = Pattern.compile("[a-z0-9][a-z0-9-]*");

  private final Algorithm algorithm;
  private final OptionalInt budget;
  private final OptionalDouble epsilon;
  private final double confidence;
  private final long seed;
  private final boolean keepCut;
  private final boolean weighted;
  private final double gap;
  private final int maxPasses;
  private final int maxVertices;
  private final OptionalInt copies;
  private final OptionalInt colors;
  private final OptionalDouble sampleRate;
  private final OptionalDouble degreeRate;
  private final OptionalInt lowDegree;
  private final Set<String> ignoredWarnings;

  private Options(Builder builder) {
    algorithm = builder.algorithm;
    budget = builder.budget;
    epsilon = builder.epsilon;
    confidence = builder.confidence;
    seed = builder.seed;
    keepCut = builder.keepCut;
    weighted = builder.weighted;
    gap = builder.gap;
    maxPasses = builder.maxPasses;
    maxVertices = builder.maxVertices;
    copies = builder.copies;
    colors = builder.colors;
    sampleRate = builder.sampleRate;
    degreeRate = builder.degreeRate;
    lowDegree = builder.lowDegree;
    ignoredWarnings = builder.ignoredWarnings;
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

  /** Returns whether edges count by their weights. */
  public boolean weighted() {
    return weighted;
  }

  /** Returns how close a sweep's bounds must be for it to stop. */
  public double gap() {
    return gap;
  }

  /** Returns the most passes of a sweep, its census included. */
  public int maxPasses() {
    return maxPasses;
  }

  /** Returns the most vertices of a graph that is swept. */
  public int maxVertices() {
    return maxVertices;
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

  /** Returns the codes of the warnings that are left out of the result. */
  public Set<String> ignoredWarnings() {
    return ignoredWarnings;
  }

  /** Collects options. A value out of range throws {@link InvalidInputException}. */
  public static final class Builder {
    private Algorithm algorithm = Algorithm.PROBE;
    private OptionalInt budget = OptionalInt.empty();
    private OptionalDouble epsilon = OptionalDouble.empty();
    private double confidence = 0.95;
    private long seed = DEFAULT_SEED;
    private boolean keepCut = false;
    private boolean weighted = false;
    private double gap = 0.01;
    private int maxPasses = 12;
    private int maxVertices = 20_000_000;
    private OptionalInt copies = OptionalInt.empty();
    private OptionalInt colors = OptionalInt.empty();
    private OptionalDouble sampleRate = OptionalDouble.empty();
    private OptionalDouble degreeRate = OptionalDouble.empty();
    private OptionalInt lowDegree = OptionalInt.empty();
    private Set<String> ignoredWarnings = Set.of();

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

    /** Sets whether the cut itself is wanted; past the budget, only a sweep can give it. */
    public Builder keepCut(boolean keepCut) {
      this.keepCut = keepCut;
      return this;
    }

    /**
     * Sets whether edges count by the weights that the source gives; by default each counts as 1.
     */
    public Builder weighted(boolean weighted) {
      this.weighted = weighted;
      return this;
    }

    /** Sets how close a sweep's bounds must be for it to stop; 0.01 by default. */
    public Builder gap(double gap) {
      require(gap >= 0 && gap <= 1, "gap", gap, "from 0 to 1");
      this.gap = gap;
      return this;
    }

    /** Sets the most passes of a sweep, its census included; 12 by default. */
    public Builder maxPasses(int maxPasses) {
      require(
          maxPasses >= 2 && maxPasses <= MAX_PASSES,
          "max-passes",
          maxPasses,
          "from 2 to " + MAX_PASSES);
      this.maxPasses = maxPasses;
      return this;
    }

    /** Sets the most vertices of a graph that is swept; 20 million by default. */
    public Builder maxVertices(int maxVertices) {
      require(
          maxVertices >= 2 && maxVertices <= MAX_VERTICES,
          "max-vertices",
          maxVertices,
          "from 2 to " + MAX_VERTICES);
      this.maxVertices = maxVertices;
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

    /**
     * Sets the kinds of warning to leave out of the result; none by default. A warning's text ends
     * with its code in brackets, as in {@code [empty-graph]}. The warnings of an {@link EdgeSource}
     * are left out in the same way, so a code that no algorithm uses is no error. The figures do
     * not change.
     */
    public Builder ignoreWarnings(String... codes) {
      for (String code : codes) {
        if (!WARNING_CODE.matcher(code).matches()) {
          throw new InvalidInputException(
              "a warning's code has only small letters, digits and hyphens, as in empty-graph, not '"
                  + code
                  + "'");
        }
      }
      this.ignoredWarnings = Set.copyOf(List.of(codes));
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
