package io.dicut.sketch.internal.probe;

import io.dicut.sketch.internal.core.EdgeSample;
import io.dicut.sketch.internal.pass.Ranks;
import java.util.Arrays;

/**
 * Labels the vertices by mean-field iteration on the guide. The leans use the edges' directions.
 * The tie-breaks ignore them, and start at random. The constants affect how good the cut is, but
 * never whether the interval holds.
 */
final class Labels {
  private static final int EDGE_VISITS = 2_000_000;
  private static final int LEAST_ROUNDS = 6;
  private static final int MOST_ROUNDS = 60;
  private static final float COUPLING = 0.75f;
  private static final double LEAST_TRUST_IN_EXCESS = 0.3;
  private static final double MOST_TRUST_IN_EXCESS = 0.7;
  private static final double MOST_ARRIVALS = 1e12;
  private static final float LARGEST_TIE_BREAK = 1.5f;

  // A vertex's numbers lie side by side, so that reading a label misses the cache once.
  private static final int LEAN = 0;
  private static final int TIE_BREAK = 1;
  private static final int HUBNESS = 2;
  private static final int STRIDE = 3;

  private final EdgeSample guide;
  private final long salt;
  private final float[] rows;

  private final float typicalDegree;
  private final float typicalHubness;

  Labels(EdgeSample guide, long seed) {
    this.guide = guide;
    salt = Ranks.salt(seed, "labels");
    rows = new float[STRIDE * guide.vertices()];
    typicalDegree = 2f * guide.edges() / guide.vertices();
    double totalHubness = 0;
    for (int vertex = 0; vertex < guide.vertices(); vertex++) {
      int degree = guide.degree(vertex);
      rows[STRIDE * vertex + TIE_BREAK] = nearlyNormal(Ranks.of(salt, guide.fingerprint(vertex)));
      rows[STRIDE * vertex + HUBNESS] = hubness(degree);
      totalHubness += degree * (double) hubness(degree - 1);
    }
    typicalHubness = (float) (totalHubness / (2.0 * guide.edges()));
    float[] excesses = new float[guide.vertices()];
    float[] squares = new float[guide.vertices()];
    for (int edge = 0; edge < guide.edges(); edge++) {
      float times = times(edge);
      excesses[guide.source(edge)] += times;
      excesses[guide.target(edge)] -= times;
      squares[guide.source(edge)] += times * times;
      squares[guide.target(edge)] += times * times;
    }
    float trust = trustInExcess();
    float[] sums = new float[2 * guide.vertices()];
    int rounds = Math.max(LEAST_ROUNDS, Math.min(MOST_ROUNDS, EDGE_VISITS / guide.edges()));
    for (int round = 0; round < rounds; round++) {
      sumNeighbours(sums);
      answer(sums, excesses, squares, trust, round == 0 ? 1 : 0.5f);
    }
  }

  Label of(long fingerprint) {
    return at(guide.vertex(fingerprint), fingerprint);
  }

  /** Looks up many vertices in short loops, in which their cache misses overlap. */
  Label[] of(long[] fingerprints) {
    int[] vertices = new int[fingerprints.length];
    for (int at = 0; at < vertices.length; at++) {
      vertices[at] = guide.vertex(fingerprints[at]);
    }
    Label[] labels = new Label[vertices.length];
    for (int at = 0; at < vertices.length; at++) {
      labels[at] = at(vertices[at], fingerprints[at]);
    }
    return labels;
  }

  private Label at(int vertex, long fingerprint) {
    int row = STRIDE * vertex;
    long hash = Ranks.of(salt, fingerprint);
    float lean = row < 0 ? 0 : rows[row + LEAN];
    float tieBreak = row < 0 ? nearlyNormal(hash) : rows[row + TIE_BREAK];
    float hubness = row < 0 ? 0 : rows[row + HUBNESS];
    // The tie-break used the low 48 bits. The next picks the half, and 13 more round the lean.
    int rounded = (hash >>> 49) < (1 + lean) * (1 << 12) ? 1 : -1;
    return new Label(lean, tieBreak, hubness - typicalHubness, (int) (hash >>> 48 & 1) * rounded);
  }

  /**
   * Estimates how far to trust a vertex's excess in the guide. Two edges at a vertex agree in
   * direction by its bias squared, so if they rarely do, the excess is mostly sampling noise.
   */
  private float trustInExcess() {
    double agreement = 0;
    double ends = 1;
    for (int vertex = 0; vertex < guide.vertices(); vertex++) {
      int degree = guide.degree(vertex);
      if (degree > 1) {
        double excess = guide.excess(vertex);
        agreement += (excess * excess - degree) / (degree - 1);
        ends += degree;
      }
    }
    double bias = Math.sqrt(Math.max(0, agreement / ends));
    return (float) Math.max(LEAST_TRUST_IN_EXCESS, Math.min(MOST_TRUST_IN_EXCESS, bias));
  }

  private void sumNeighbours(float[] sums) {
    Arrays.fill(sums, 0);
    for (int edge = 0; edge < guide.edges(); edge++) {
      int source = guide.source(edge);
      int target = guide.target(edge);
      float times = times(edge);
      sums[2 * source + LEAN] += times * rows[STRIDE * target + LEAN];
      sums[2 * source + TIE_BREAK] += times * rows[STRIDE * target + TIE_BREAK];
      sums[2 * target + LEAN] += times * rows[STRIDE * source + LEAN];
      sums[2 * target + TIE_BREAK] += times * rows[STRIDE * source + TIE_BREAK];
    }
  }

  /**
   * Moves every vertex away from its neighbours' sides. The step is damped, to avoid oscillation.
   */
  private void answer(float[] sums, float[] excesses, float[] squares, float trust, float step) {
    for (int vertex = 0; vertex < guide.vertices(); vertex++) {
      int row = STRIDE * vertex;
      float scale = 1 / (float) Math.sqrt(squares[vertex]);
      float field = trust * excesses[vertex] - COUPLING * sums[2 * vertex + LEAN];
      rows[row + LEAN] += step * (squash(scale * field) - rows[row + LEAN]);
      float pushed = rows[row + TIE_BREAK] - scale * sums[2 * vertex + TIE_BREAK];
      rows[row + TIE_BREAK] = LARGEST_TIE_BREAK * squash(pushed / LARGEST_TIE_BREAK);
    }
  }

  private float times(int edge) {
    return (float) Math.min(MOST_ARRIVALS, guide.arrivals(edge));
  }

  private float hubness(int degree) {
    return degree / (degree + typicalDegree);
  }

  /** Sums three uniform numbers, which is near enough a standard normal one. */
  private static float nearlyNormal(long hash) {
    return ((hash & 0xffff) + (hash >>> 16 & 0xffff) + (hash >>> 32 & 0xffff)) * 0x1p-15f - 3;
  }

  private static float squash(float field) {
    return field / (float) Math.sqrt(1 + field * field);
  }
}
