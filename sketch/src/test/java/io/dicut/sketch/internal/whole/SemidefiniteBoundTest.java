package io.dicut.sketch.internal.whole;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SemidefiniteBoundTest {
  private static final double CHANCE = 1e-12;
  private static final int[] ROUNDS = {0, 1, 2, 5, 20, 100};
  private static final int[] PRODUCTS = {1, 3, 10, 30, 200};
  private static final double[] ORDERS_OF_MAGNITUDE = {0, 1, 4, 100};

  /** A graph's optimum from an oracle, and its bound from a search that was cut short at random. */
  private record Trial(double optimum, SemidefiniteBound bound, double units, double scaledTotal) {
    static Trial of(Graph graph, double optimum, Random random) {
      double scale = (1 << 27) / graph.totalWeight();
      return new Trial(
          optimum,
          search(
              SpinModel.of(graph, scale),
              ROUNDS[random.nextInt(ROUNDS.length)],
              PRODUCTS[random.nextInt(PRODUCTS.length)],
              random.nextLong()),
          IntStream.range(0, graph.edges()).mapToLong(e -> SpinModel.units(graph, e, scale)).sum(),
          scale * graph.totalWeight());
    }

    /** Returns the bound as a share of the weight, with its eigenvalue multiplied by a factor. */
    double upper(double factor) {
      long score = new SemidefiniteBound(factor * bound.eigenvalue(), bound.dualSum()).score();
      return (score + units) / SpinModel.SCORE_PER_EDGE / scaledTotal;
    }

    boolean holds(double factor) {
      return upper(factor) >= optimum - 1e-14;
    }
  }

  private static SemidefiniteBound search(SpinModel model, int rounds, int products, long seed) {
    CouplingMatrix matrix = new CouplingMatrix(model);
    double[] duals = new MixingMethod(matrix, rounds, seed).duals();
    return SemidefiniteBound.of(matrix, duals, products, CHANCE, seed);
  }

  private static double weight(int trial, Random random) {
    return Math.pow(10, ORDERS_OF_MAGNITUDE[trial % 4] * random.nextDouble(-1, 1));
  }

  private static void assertHoldsUnlessUnderstated(int count, IntFunction<Trial> trial) {
    List<Trial> trials = IntStream.range(0, count).mapToObj(trial).toList();
    assertThat(trials).allMatch(each -> each.holds(1));
    // The same check must be able to fail: an eigenvalue that is 1% too low breaks it.
    assertThat(trials).anyMatch(each -> !each.holds(0.99));
  }

  @Test
  void itHoldsAgainstBruteForceHoweverEarlyTheSearchStops() {
    assertHoldsUnlessUnderstated(
        3000,
        trial -> {
          Random random = new Random(trial);
          int edges = 1 + random.nextInt(50);
          Graph graph =
              SmallGraphs.random(2 + trial % 9, edges, trial)
                  .withWeights(
                      IntStream.range(0, edges).mapToDouble(e -> weight(trial, random)).toArray());
          return Trial.of(graph, SmallGraphs.bruteForce(graph), random);
        });
  }

  @Test
  void itHoldsAgainstTheDynamicProgrammeHoweverEarlyTheSearchStops() {
    assertHoldsUnlessUnderstated(
        300,
        trial -> {
          BandedGraph banded = BandedGraph.random(trial, random -> weight(trial, random));
          return Trial.of(banded.graph(), banded.optimum(), new Random(~trial));
        });
  }

  @Property(tries = 200, seed = "1")
  void theEigenvalueIsNeverUnderstatedForAnyDualsAndIsReachedInTheEnd(
      @ForAll @IntRange(min = 2, max = 25) int vertices,
      @ForAll @IntRange(min = 0, max = 30) int products,
      @ForAll long seed) {
    CouplingMatrix matrix =
        new CouplingMatrix(SpinModel.of(SmallGraphs.random(vertices, 4 * vertices, seed), 1));
    double[] duals = new Random(seed).doubles(matrix.rows(), -2, 5).map(Math::exp).toArray();
    double shortBound = EigenvalueBound.of(matrix, duals, products, CHANCE, seed);
    double longBound = EigenvalueBound.of(matrix, duals, 500, CHANCE, seed);
    assertThat(exceedsEveryEigenvalue(Math.min(1e30, shortBound) + 1e-9, matrix, duals)).isTrue();
    assertThat(exceedsEveryEigenvalue(longBound + 1e-9, matrix, duals)).isTrue();
    assertThat(exceedsEveryEigenvalue(longBound - 1e-3, matrix, duals)).isFalse();
  }

  /** Tells by Gaussian elimination whether xY - C is positive definite. */
  private static boolean exceedsEveryEigenvalue(double x, CouplingMatrix matrix, double[] duals) {
    double[][] dense = new double[duals.length][duals.length];
    for (int row = 0; row < duals.length; row++) {
      dense[row][row] = x * duals[row];
      for (int at = matrix.starts[row]; at < matrix.starts[row + 1]; at++) {
        dense[row][matrix.columns[at]] = -matrix.entries[at];
      }
    }
    for (int pivot = 0; pivot < duals.length; pivot++) {
      if (dense[pivot][pivot] <= 0) {
        return false;
      }
      double[] pivotRow = dense[pivot];
      for (double[] row : Arrays.copyOfRange(dense, pivot + 1, duals.length)) {
        double factor = row[pivot] / pivotRow[pivot];
        Arrays.setAll(row, column -> row[column] - factor * pivotRow[column]);
      }
    }
    return true;
  }

  @Test
  void itReachesTheKnownRelaxationOfAnOddCycle() {
    for (int length : new int[] {3, 5, 21}) {
      SpinModel cycle = SpinModel.of(Graph.of(length, at -> at, at -> (at + 1) % length), 1e6);
      assertThat(search(cycle, 200, 200, 1).score() / 1e6 / length)
          .isCloseTo(Math.cos(Math.PI / length), within(2e-3));
    }
  }

  @Test
  void aSparseReciprocatedGraphGetsANarrowInterval() {
    Graph pairs = SmallGraphs.random(1000, 4000, 1);
    Graph graph =
        Graph.of(
            8000,
            at -> at % 2 == 0 ? pairs.source(at / 2) : pairs.target(at / 2),
            at -> at % 2 == 0 ? pairs.target(at / 2) : pairs.source(at / 2));
    Solution solution = Solver.solve(graph, 1, Solver.QUICK);
    assertThat(solution.upper() - solution.value()).isBetween(0.01, 0.035);
    assertThat(Solver.solveSample(graph, 1).upper()).isGreaterThan(0.48);
  }

  @Test
  void theNumberOfThreadsChangesNoBit() throws InterruptedException, ExecutionException {
    SpinModel model = SpinModel.of(SmallGraphs.random(30_000, 120_000, 1), 1);
    Callable<SemidefiniteBound> task = () -> search(model, 10, 40, 1);
    ForkJoinPool one = new ForkJoinPool(1);
    ForkJoinPool five = new ForkJoinPool(5);
    try {
      assertThat(five.submit(task).get()).isEqualTo(one.submit(task).get());
    } finally {
      one.shutdown();
      five.shutdown();
    }
  }

  @Test
  void arithmeticThatBreaksDownGivesNoBound() {
    assertThat(new SemidefiniteBound(Double.NaN, 1).score()).isEqualTo(Long.MAX_VALUE);
    assertThat(new SemidefiniteBound(Double.POSITIVE_INFINITY, 0).score())
        .isEqualTo(Long.MAX_VALUE);

    CouplingMatrix matrix = new CouplingMatrix(SpinModel.of(SmallGraphs.random(10, 40, 1), 1));
    for (double broken : new double[] {Double.NaN, 0, -1, Double.POSITIVE_INFINITY}) {
      double[] duals = new double[matrix.rows()];
      Arrays.fill(duals, 1);
      duals[0] = broken;
      assertThat(SemidefiniteBound.of(matrix, duals, 50, CHANCE, 1).score())
          .isEqualTo(Long.MAX_VALUE);
    }
  }
}
