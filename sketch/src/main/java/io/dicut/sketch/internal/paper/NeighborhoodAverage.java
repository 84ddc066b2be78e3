package io.dicut.sketch.internal.paper;

/**
 * The post-processing of Algorithm 2, which is post-processing II of Algorithm 3: the mean of the
 * local rule over complete neighbourhoods, each weighted by the inverse of its chance to be
 * sampled. Summing edge by edge equals summing a_T n^(β|T|) Local(T) over the types T.
 *
 * @param value the paper's output
 * @param weight the sum of the weights, which estimates the edges of the bounded-degree graph
 * @param effectiveSamples Kish's count, with the copies of one input edge taken as one sample
 */
record NeighborhoodAverage(double value, double weight, double effectiveSamples) {
  static NeighborhoodAverage of(SampledGraph graph, Constants constants) {
    graph.cutOff((long) Constants.CUT_OFF * constants.copies());
    LocalRule rule = new LocalRule(graph);
    double rate = constants.sampleRate();
    double weightedScores = 0;
    double weights = 0;
    double squares = 0;
    double weightOfOriginal = 0;
    for (int edge = 0; edge < graph.edges(); edge++) {
      if (graph.startsOriginal(edge)) {
        squares += weightOfOriginal * weightOfOriginal;
        weightOfOriginal = 0;
      }
      double score = rule.position(graph.source(edge)) * (1 - rule.position(graph.target(edge)));
      if (!Double.isNaN(score)) {
        double weight =
            graph.weight(edge)
                * (rate == 1 ? 1 : StrictMath.pow(rate, -rule.neighborhoodSize(edge)));
        weightedScores += weight * score;
        weights += weight;
        weightOfOriginal += weight;
      }
    }
    if (weights == 0) {
      throw Termination.noNeighborhood(constants);
    }
    squares += weightOfOriginal * weightOfOriginal;
    return new NeighborhoodAverage(weightedScores / weights, weights, weights * weights / squares);
  }
}
