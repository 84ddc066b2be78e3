package io.dicut.sketch.internal.probe;

/**
 * Gives each vertex a spin from -1 to 1, as a weighted sum of its features. A spin s means the
 * source side with probability (1 + s) / 2. So a rule is a random cut, worth at most the optimum.
 */
final class Rule {
  // The slope of the bias rule, 1 / t for the t of Hwang, Singer and Velusamy.
  private static final double BIAS_SLOPE = 309.0 / 149;
  private static final double HARD = 1_000;

  final float[] weights = new float[Feature.COUNT];

  /** The rule with a worst-case guarantee, which reads nothing but directions. */
  static Rule bias() {
    return new Rule().with(Feature.BIAS, BIAS_SLOPE);
  }

  /** The best response if each neighbour is equally likely to be on either side. */
  static Rule majority() {
    return new Rule().with(Feature.EXCESS, HARD);
  }

  /** The best response to neighbours that follow the guide. */
  static Rule response() {
    return majority().with(Feature.AGAINST_LEANS, HARD);
  }

  static Rule softResponse() {
    return new Rule().with(Feature.EXCESS, 1).with(Feature.AGAINST_LEANS, 1);
  }

  /** Half of the vertices follow the guide, and the other half respond to them. */
  static Rule twoColours() {
    return new Rule().with(Feature.OWN_COMMITMENT, HARD).with(Feature.ANSWER_TO_COMMITMENTS, HARD);
  }

  /** A vertex keeps its tie-break unless its neighbours' outweigh it: 3/8 on a cycle. */
  static Rule tieBreak() {
    return new Rule().with(Feature.OWN_TIE_BREAK, HARD).with(Feature.AGAINST_TIE_BREAKS, HARD);
  }

  /** The best response to the core's cut. */
  static Rule coreResponse() {
    return majority().with(Feature.AGAINST_CORE, HARD);
  }

  /** A starting point for learning, for graphs whose vertices mostly send or mostly receive. */
  static Rule mostlyResponse() {
    return new Rule()
        .with(Feature.EXCESS, 3)
        .with(Feature.AGAINST_LEANS, 3)
        .with(Feature.AGAINST_TIE_BREAKS, 0.5)
        .with(Feature.OWN_LEAN, 0.6)
        .with(Feature.OWN_TIE_BREAK, 0.6)
        .with(Feature.AGAINST_CORE, 3);
  }

  /**
   * A starting point for learning, for graphs whose vertices send about as much as they receive.
   */
  static Rule mostlyTieBreak() {
    return new Rule()
        .with(Feature.EXCESS, 2)
        .with(Feature.AGAINST_LEANS, 1)
        .with(Feature.AGAINST_TIE_BREAKS, 2)
        .with(Feature.AGAINST_HUB_TIE_BREAKS, 1)
        .with(Feature.OWN_TIE_BREAK, 2)
        .with(Feature.OWN_HUB_TIE_BREAK, 1)
        .with(Feature.AGAINST_CORE, 3);
  }

  float field(float[] features) {
    float field = 0;
    for (int feature = 0; feature < weights.length; feature++) {
      field += weights[feature] * features[feature];
    }
    return field;
  }

  double spin(float[] features) {
    return Math.max(-1, Math.min(1, field(features)));
  }

  private Rule with(Feature feature, double weight) {
    feature.set(weights, weight);
    return this;
  }
}
