package io.dicut.sketch.internal.paper;

/**
 * The numbers that the paper derives from n and ε.
 *
 * @param copies d, the copies made of each edge
 * @param colors the colours of the local rule, one for each of its rounds
 * @param sampleRate n^-β, the chance that a copy of a vertex is sampled
 * @param degreeRate n^(-β/4), the chance that an end of an edge counts toward est-deg; 0 in
 *     Algorithm 2
 * @param lowDegree n^(2β/3), the most edges stored for the parent of a sampled copy
 */
record Constants(int copies, int colors, double sampleRate, double degreeRate, int lowDegree) {
  /** A copy with more than this many times d edges loses them all. */
  static final int CUT_OFF = 11;

  /** Returns how a user can get more complete neighbourhoods. */
  String sampleAdvice() {
    return "raise --budget or --sample-rate" + (colors > 1 ? ", or lower --colors" : "");
  }

  /** Returns the paper's d for an ε, which may be past any int. */
  static double publishedCopies(double epsilon) {
    return Math.ceil(320 / (epsilon * epsilon));
  }

  /** Returns the rounds of the local rule, which the paper runs at an accuracy of ε/8. */
  static int publishedColors(double epsilon) {
    return (int) Math.ceil(8 / epsilon);
  }

  /** Returns the chance that at least one end of an edge is drawn, if each is at {@code rate}. */
  static double eitherEnd(double rate) {
    return rate * (2 - rate);
  }
}
