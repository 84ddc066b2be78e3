package io.dicut.sketch.internal.whole;

import io.dicut.sketch.internal.pass.Parallel;
import io.dicut.sketch.internal.pass.Ranks;
import java.util.Arrays;

/**
 * Simulated annealing. A round offers every vertex one flip. The number of rounds is fixed, so the
 * seed alone decides the result.
 */
final class Annealer {
  static final int SHORT_ROUNDS = 100;

  // Starting temperatures, as multiples of the pull that neighbours on random sides exert.
  private static final double HOT = 1.5;
  private static final double WARM = 0.7;
  private static final double MILD = 0.35;
  // The last temperature, as a multiple of a weak coupling.
  private static final double COLD = 0.3;
  private static final int REHEATED_ROUNDS = 40;
  // Fixed, so that the number of cores does not change the result.
  private static final int REHEATED_RUNS = 2;
  private static final int TABLE_BITS = 12;
  private static final float[] EXPONENTIAL_QUANTILES = exponentialQuantiles();

  private final SpinModel model;
  private final byte[] spins;
  private final int[] pulls;
  private final double typicalPull;
  private final double weakCoupling;
  private long random;

  private Annealer(SpinModel model, byte[] start, long seed) {
    this.model = model;
    spins = start.clone();
    pulls = new int[model.size()];
    Arrays.setAll(pulls, vertex -> model.pull(vertex, spins));
    random = Ranks.mix(seed);
    double squares = 0;
    double inverses = 0;
    for (int coupling : model.couplings) {
      squares += (double) coupling * coupling;
      inverses += 1 / Math.sqrt(Math.abs(coupling));
    }
    typicalPull = Math.sqrt(squares / model.size());
    // A mean that leans to the weak couplings, which are the last to freeze.
    weakCoupling = (model.slots() / inverses) * (model.slots() / inverses);
  }

  /** Returns spins that score at least as much as {@code start}. */
  static byte[] improve(SpinModel model, byte[] start, int rounds, long seed) {
    Annealer annealer = new Annealer(model, start, seed);
    annealer.cool(HOT, rounds);
    return model.score(annealer.spins) > model.score(start) ? annealer.spins : start;
  }

  /**
   * Spends more work on short runs from scratch, and takes from each the regions in which it did
   * better. One run seldom gets every region of a long graph right, but the regions hardly depend
   * on each other.
   *
   * @param bound a score that ends the search
   * @param runs the most runs
   * @param patience how many may fail in a row
   */
  static void recombine(
      SpinModel model, byte[] best, long bound, long runs, long patience, long seed) {
    Annealer annealer = new Annealer(model, best, seed + 1);
    long score = model.score(best);
    for (long run = 0, failed = 0;
        run < runs && failed < patience && bound - score >= SpinModel.SCORE_PER_EDGE;
        run++) {
      annealer.cool(HOT, SHORT_ROUNDS);
      long gain = annealer.copyBetterRegions(best);
      score += gain;
      failed = gain > 0 ? 0 : failed + 1;
    }
  }

  /** Anneals gently from {@code start}, and gives {@code best} the regions in which that gains. */
  static void learnFrom(SpinModel model, byte[] best, byte[] start, long seed) {
    Annealer annealer = new Annealer(model, start, seed);
    annealer.cool(MILD, SHORT_ROUNDS);
    annealer.copyBetterRegions(best);
  }

  /**
   * Improves {@code best} by runs that warm up and cool down again many times, each time less. A
   * short cycle changes small regions, and those that gain are kept.
   */
  static void reheat(SpinModel model, byte[] best, int rounds, long seed) {
    int cycles = rounds / REHEATED_ROUNDS;
    byte[][] found = new byte[REHEATED_RUNS][];
    Parallel.forShares(
        REHEATED_RUNS,
        run -> {
          found[run] = best.clone();
          Annealer annealer = new Annealer(model, best, Ranks.of(seed, run));
          for (int cycle = 0; cycle < cycles; cycle++) {
            annealer.cool(WARM + (MILD - WARM) * cycle / cycles, REHEATED_ROUNDS);
            annealer.copyBetterRegions(found[run]);
          }
        });
    for (byte[] spins : found) {
      new Annealer(model, spins, seed).copyBetterRegions(best);
    }
  }

  private long copyBetterRegions(byte[] best) {
    // Where fields are weak, a good region may have been found with all its spins reversed.
    return copyBetterRegions(best, 1) + copyBetterRegions(best, -1);
  }

  /**
   * Flips in {@code best} each connected region where it differs from these spins times {@code
   * sign}, unless that loses. Returns the gain.
   */
  private long copyBetterRegions(byte[] best, int sign) {
    boolean[] reached = new boolean[best.length];
    int[] region = new int[best.length];
    long total = 0;
    for (int root = 0; root < best.length; root++) {
      if (reached[root] || best[root] == sign * spins[root]) {
        continue;
      }
      reached[root] = true;
      region[0] = root;
      int size = 1;
      long gain = 0;
      for (int at = 0; at < size; at++) {
        int vertex = region[at];
        long pull = model.fields[vertex];
        for (int slot = model.starts[vertex]; slot < model.starts[vertex + 1]; slot++) {
          int other = model.neighbors[slot];
          if (best[other] == sign * spins[other]) {
            pull += (long) model.couplings[slot] * best[other];
          } else if (!reached[other]) {
            reached[other] = true;
            region[size++] = other;
          }
        }
        gain -= 2 * best[vertex] * pull;
      }
      for (int at = 0; gain >= 0 && at < size; at++) {
        best[region[at]] = (byte) -best[region[at]];
      }
      total += Math.max(0, gain);
    }
    return total;
  }

  /** Cools from {@code heat} times the typical pull to a fraction of one coupling. */
  private void cool(double heat, int rounds) {
    double temperature = heat * typicalPull;
    double cooling = StrictMath.pow(COLD * weakCoupling / temperature, 1.0 / rounds);
    for (int round = 0; round < rounds; round++) {
      offerFlips((float) (temperature / 2));
      temperature *= cooling;
    }
    int left = rounds;
    while (left > 0 && offerFlips(0)) {
      left--;
    }
  }

  /** Offers every vertex a Metropolis flip, and tells whether any took it. */
  private boolean offerFlips(float halfTemperature) {
    boolean flipped = false;
    long state = random;
    for (int vertex = 0; vertex < spins.length; vertex++) {
      // Knuth's 64-bit linear congruential generator; only its top bits are used.
      state = state * 6364136223846793005L + 1442695040888963407L;
      float tolerance = EXPONENTIAL_QUANTILES[(int) (state >>> (Long.SIZE - TABLE_BITS))];
      if (spins[vertex] * pulls[vertex] < (double) (halfTemperature * tolerance)) {
        flip(vertex);
        flipped = true;
      }
    }
    random = state;
    return flipped;
  }

  private void flip(int vertex) {
    spins[vertex] = (byte) -spins[vertex];
    int change = 2 * spins[vertex];
    int[] neighbors = model.neighbors;
    int[] couplings = model.couplings;
    int end = model.starts[vertex + 1];
    for (int slot = model.starts[vertex]; slot < end; slot++) {
      pulls[neighbors[slot]] += change * couplings[slot];
    }
  }

  private static float[] exponentialQuantiles() {
    float[] quantiles = new float[1 << TABLE_BITS];
    for (int at = 0; at < quantiles.length; at++) {
      quantiles[at] = (float) -StrictMath.log((at + 0.5) / quantiles.length);
    }
    return quantiles;
  }
}
