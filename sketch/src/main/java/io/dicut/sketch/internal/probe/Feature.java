package io.dicut.sketch.internal.probe;

/**
 * The inputs of a {@link Rule}. Sums over neighbours are divided by their noise, so all features
 * are about 1 in size. Each is signed so that a positive value favours the source side.
 */
enum Feature {
  EXCESS,
  HUB_EXCESS,
  AGAINST_LEANS,
  AGAINST_TIE_BREAKS,
  AGAINST_HUB_TIE_BREAKS,
  OWN_LEAN,
  OWN_TIE_BREAK,
  OWN_HUB_TIE_BREAK,
  OWN_HUBNESS,
  CONSTANT,
  BIAS,
  AGAINST_CORE,
  OWN_COMMITMENT,
  ANSWER_TO_COMMITMENTS;

  private static final int NAMED = values().length;

  // The features up to the constant come a second time, multiplied by the size of the vertex.
  @SuppressWarnings("EnumOrdinal")
  private static final int SIZED = CONSTANT.ordinal() + 1;

  /** The length of a vector of features. */
  static final int COUNT = NAMED + SIZED;

  private static final double MIDDLING_DEGREE = 8;
  private static final double TYPICAL_SIZE = 0.65;
  private static final double EDGES_THAT_SETTLE_A_SUM = 32;

  /** Describes a vertex by the edges read so far, which are all of them if it is {@code whole}. */
  static float[] describe(Label own, NeighbourSums read, boolean whole, double againstCore) {
    double edges = read.effectiveEdges();
    // A hub's sums must not grow without end, or a single step of learning would wreck a rule.
    double scale = Math.sqrt(Math.min(edges, EDGES_THAT_SETTLE_A_SUM)) / read.divisor();
    float[] features = new float[COUNT];
    EXCESS.set(features, scale * read.excess);
    HUB_EXCESS.set(features, 2 * scale * read.hubExcess);
    AGAINST_LEANS.set(features, -scale * read.leans);
    AGAINST_TIE_BREAKS.set(features, -scale * read.tieBreaks);
    AGAINST_HUB_TIE_BREAKS.set(features, -2 * scale * read.hubTieBreaks);
    OWN_LEAN.set(features, 2 * own.lean());
    OWN_TIE_BREAK.set(features, own.tieBreak());
    OWN_HUB_TIE_BREAK.set(features, 2 * own.hubness() * own.tieBreak());
    OWN_HUBNESS.set(features, 2 * own.hubness());
    CONSTANT.set(features, 1);
    BIAS.set(features, read.bias());
    AGAINST_CORE.set(features, againstCore);
    OWN_COMMITMENT.set(features, own.commitment());
    ANSWER_TO_COMMITMENTS.set(
        features, own.commitment() == 0 ? scale * (read.excess - read.commitments) : 0);
    float size = (float) (3 * ((whole ? edges / (edges + MIDDLING_DEGREE) : 1) - TYPICAL_SIZE));
    for (int feature = 0; feature < SIZED; feature++) {
      features[NAMED + feature] = size * features[feature];
    }
    return features;
  }

  @SuppressWarnings("EnumOrdinal") // The vectors are never stored.
  void set(float[] vector, double value) {
    vector[ordinal()] = (float) value;
  }
}
