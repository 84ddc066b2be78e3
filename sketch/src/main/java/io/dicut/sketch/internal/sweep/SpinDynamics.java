package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.spill.NameLog;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Improves a sweep's cut by mean-field annealing. Each vertex has a spin from -1 (sink) to 1
 * (source), and each step moves it away from the spins of its neighbours.
 *
 * <p>All spins move at once, so on a dense graph they would oscillate together. Two guards prevent
 * that: a move that overshot is partly taken back, and each vertex allows for the drift of the mean
 * spin. The two ends of a heavy pair would oscillate too. Once such pairs are known, the solver
 * places their ends jointly in each step, given the other spins.
 *
 * <p>The constants affect the cut that is found, never whether the bounds hold.
 */
final class SpinDynamics {
  private static final double FIRST_TRUST_IN_BIAS = 2;
  private static final double TRUST_IN_RESTART = 0.7;
  private static final double FIRST_NOISE = 0.2;
  private static final double FIRST_HARDNESS = 0.68;
  private static final double HARDENING = 0.08;
  private static final double OVERSHOOT = 1.3;
  private static final double STRIDE = 0.7;
  private static final double MOMENTUM = 0.8;
  private static final double LEAST_PART_KEPT = 0.1;
  private static final int BISECTIONS = 14;
  private static final int VERTICES_FOR_THE_DRIFT = 1 << 15;

  private final Degrees degrees;
  private final long salt;
  // Each spin's last move, halved to fit a short, and its pull before that move. A vertex's pull is
  // the weighted sum of its neighbours' spins.
  private final short[] halfMoves;
  private final float[] pulls;
  private final int[] sampled;

  // The vertices that the solver places, those of them that are sources, and the share of the
  // weight that the other vertices have.
  private final BitSet placed = new BitSet();
  private BitSet placedSources = new BitSet();
  private double freeShare = 1;
  private @Nullable PairGraph heavyPairs;

  private double hardness;
  private double partKept;
  private double drift;

  SpinDynamics(Degrees degrees, NameLog names, long seed) {
    this.degrees = degrees;
    salt = Ranks.salt(seed, "sweep");
    halfMoves = new short[degrees.size()];
    pulls = new float[degrees.size()];
    IntStream.Builder sample = IntStream.builder();
    names.forEach(
        (vertex, fingerprint, place) -> {
          if (Ranks.fraction(Ranks.of(~salt, fingerprint)) < chance(vertex)) {
            sample.add(vertex);
          }
        });
    sampled = sample.build().toArray();
  }

  /**
   * Returns a vertex's first spin: its bias towards outgoing edges, with some noise to break ties.
   */
  int firstSpin(int vertex, long fingerprint) {
    long hash = Ranks.of(salt, fingerprint);
    double bell =
        ((hash & 0xffff) + ((hash >>> 16) & 0xffff) + ((hash >>> 32) & 0xffff)) * 0x1p-15 - 3;
    return spin(
        FIRST_TRUST_IN_BIAS * degrees.excess(vertex) / Math.max(1, degrees.total(vertex))
            + FIRST_NOISE * bell);
  }

  /** Returns the spin with which a vertex starts again from a given side. */
  static int restartSpin(boolean source) {
    return spin(source ? TRUST_IN_RESTART : -TRUST_IN_RESTART);
  }

  /** Leaves the ends of these pairs to the solver from now on. */
  void placeJointly(PairGraph pairs) {
    long units = 0;
    for (int vertex : pairs.members) {
      placed.set(vertex);
      halfMoves[vertex] = 0;
      units += degrees.total(vertex);
    }
    freeShare = 1 - units / (2.0 * degrees.units());
    heavyPairs = pairs;
  }

  /** Forgets the last move, since the spins have been replaced. */
  void restart() {
    Arrays.fill(halfMoves, (short) 0);
  }

  /** Works out the two guards for a step, counted from 1, before any {@link #nextSpin}. */
  void prepare(int[] packedVertices, StepSums sums, int step) {
    hardness = FIRST_HARDNESS + HARDENING * step;
    partKept = step == 1 ? 1 : bestPartOfLastMove(sums);
    // Find by bisection how far the mean spin will drift if every vertex allows for that drift.
    drift = 0;
    for (int halvings = 1; halvings <= BISECTIONS; halvings++) {
      long change = 0;
      for (int vertex : sampled) {
        if (placed.get(vertex)) {
          continue;
        }
        double spin = keptSpin(vertex, packedVertices[vertex]);
        change +=
            degrees.fixed(
                degrees.total(vertex)
                    / chance(vertex)
                    * (respond(vertex, spin, keptPull(vertex, sums)) - spin));
      }
      drift +=
          Math.scalb(change > drift * freeShare * degrees.fixedTotal() ? 1.0 : -1.0, -halvings);
    }
    if (heavyPairs != null) {
      int[] members = heavyPairs.members;
      long[] within = heavyPairs.neighbourSums(vertex -> PackedVertex.spin(packedVertices[vertex]));
      placedSources =
          heavyPairs.solve(
              at ->
                  degrees.excess(members[at])
                      - (sums.neighbourSpins(members[at]) - within[at])
                          / (double) PackedVertex.SURE,
              salt);
    }
  }

  int nextSpin(int vertex, int packed, StepSums sums) {
    if (placed.get(vertex)) {
      return placedSources.get(vertex) ? PackedVertex.SURE : -PackedVertex.SURE;
    }
    double spin = keptSpin(vertex, packed);
    double pull = keptPull(vertex, sums);
    double next = respond(vertex, spin, pull);
    halfMoves[vertex] = (short) (PackedVertex.SURE / 2.0 * (next - spin));
    pulls[vertex] = (float) pull;
    return spin(next);
  }

  /**
   * Returns how much of the last move to keep. The expected cut is a parabola along that move, and
   * the sums at both of its ends are known, so its peak can be computed.
   */
  private double bestPartOfLastMove(StepSums sums) {
    long gain = 0;
    long curvature = 0;
    for (int vertex = 0; vertex < pulls.length; vertex++) {
      gain += degrees.fixed(move(vertex) * (degrees.excess(vertex) - (double) pulls[vertex]));
      curvature += degrees.fixed(move(vertex) * (pull(vertex, sums) - pulls[vertex]));
    }
    return curvature <= 0 ? 1 : Math.max(LEAST_PART_KEPT, Math.min(1, (double) gain / curvature));
  }

  private double respond(int vertex, double spin, double pull) {
    double field =
        hardness
            * (degrees.excess(vertex) - pull - degrees.total(vertex) * drift)
            / degrees.norm(vertex);
    double wanted = OVERSHOOT * field / Math.sqrt(1 + field * field);
    return clamp(spin + MOMENTUM * partKept * move(vertex) + STRIDE * (wanted - spin));
  }

  private double keptSpin(int vertex, int packed) {
    return PackedVertex.spin(packed) * (1.0 / PackedVertex.SURE) - (1 - partKept) * move(vertex);
  }

  private double keptPull(int vertex, StepSums sums) {
    return pulls[vertex] + partKept * (pull(vertex, sums) - pulls[vertex]);
  }

  private double move(int vertex) {
    return halfMoves[vertex] * (2.0 / PackedVertex.SURE);
  }

  /**
   * Returns the chance that a vertex is sampled to estimate the mean spin. It is proportional to
   * the degree.
   */
  private double chance(int vertex) {
    return Math.min(
        1,
        VERTICES_FOR_THE_DRIFT
            / degrees.fixedTotal()
            * degrees.fixed((double) degrees.total(vertex)));
  }

  private static double pull(int vertex, StepSums sums) {
    return sums.neighbourSpins(vertex) * (1.0 / PackedVertex.SURE);
  }

  private static int spin(double value) {
    return (int) (PackedVertex.SURE * clamp(value));
  }

  private static double clamp(double value) {
    return value > 1 ? 1 : value < -1 ? -1 : value;
  }
}
