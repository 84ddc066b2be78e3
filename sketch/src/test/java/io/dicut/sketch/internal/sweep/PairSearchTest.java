package io.dicut.sketch.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Estimator;
import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Graphs on which spins that hear only their neighbours end far from the best cut. */
class PairSearchTest {
  private static final int SEEDS = 4;

  private record Payment(String payer, String payee, double amount) {}

  private static List<Payment> example() throws IOException {
    return new ArrayList<>(
        Files.readAllLines(Path.of("../examples/payments.csv")).stream()
            .skip(1)
            .map(line -> line.split(","))
            .map(row -> new Payment(row[0], row[1], Double.parseDouble(row[2])))
            .toList());
  }

  /** Runs under a seed. Any but the default also changes every name. */
  private static Estimate estimate(List<Payment> rows, Options.Builder options, long seed) {
    String suffix = seed == Options.DEFAULT_SEED ? "" : "/" + seed;
    return Estimator.estimate(
        sink -> {
          for (int at = 0; at < rows.size(); at++) {
            Payment row = rows.get(at);
            sink.upsert("k" + at, row.payer + suffix, row.payee + suffix, row.amount);
          }
        },
        options.seed(seed).build());
  }

  private static Estimate sweep(List<Payment> rows, boolean weighted, long seed) {
    Estimate found =
        estimate(
            rows,
            Options.builder().algorithm(Algorithm.SWEEP).budget(1000).weighted(weighted),
            seed);
    assertThat(found.regime()).isEqualTo(Regime.SWEPT);
    return found;
  }

  private static void assertNearTheSolver(List<Payment> rows, boolean weighted) {
    double solved = estimate(rows, Options.builder().weighted(weighted), 0).estimate();
    for (int seed = 1; seed <= SEEDS; seed++) {
      Estimate swept = sweep(rows, weighted, seed);
      assertThat(swept.estimate()).as("seed %d", seed).isGreaterThan(0.97 * solved);
      assertThat(swept.warnings()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 1, 1e8", "3, 1, 1e8", "2, 7, 1e8", "5, 4, 1e5", "101, 1, 1e8", "5000, 1, 1e6"})
  void heavyCyclesBesideTheExamplePaymentsAreCut(int length, int cycles, double amount)
      throws IOException {
    List<Payment> rows = example();
    List<String> accounts = new ArrayList<>(List.of("bank-45", "fund-45"));
    IntStream.range(0, length * cycles).forEach(at -> accounts.add("acct-" + at));
    for (int at = 0; at < length * cycles; at++) {
      int next = at - at % length + (at + 1) % length;
      rows.add(new Payment(accounts.get(at), accounts.get(next), amount));
    }
    assertNearTheSolver(rows, true);
  }

  @Test
  void aCycleThatIsHeavyOnlyByItsRepeatedRowsIsCut() throws IOException {
    List<Payment> rows = example();
    for (int at = 0; at < 201 * 150; at++) {
      rows.add(new Payment("acct-" + at % 201, "acct-" + (at + 1) % 201, 1));
    }
    Collections.shuffle(rows, new Random(1));
    assertNearTheSolver(rows, false);
  }

  @ParameterizedTest
  @CsvSource({"0, 0.49", "300, 0.46"})
  void aReciprocatedBipartiteGraphIsSplitUnderEverySeed(int pairsWithinASide, double least) {
    Random random = new Random(1);
    List<Payment> rows = new ArrayList<>();
    for (int pair = 0; pair < 6000 + pairsWithinASide; pair++) {
      String one = "a" + random.nextInt(1000);
      String other = (pair < 6000 ? "b" : "a") + random.nextInt(1000);
      rows.add(new Payment(one, other, 1));
      rows.add(new Payment(other, one, 1));
    }
    double[] cuts =
        IntStream.range(0, 10)
            .mapToDouble(seed -> sweep(rows, false, seed).estimate())
            .sorted()
            .toArray();
    assertThat(cuts[0]).isGreaterThanOrEqualTo(least);
    assertThat(cuts[cuts.length - 1] - cuts[0]).isLessThan(0.01);
  }

  @Test
  void aSweepThatIsStoppedBeforeItPartsARoundTripWarns() {
    List<Payment> rows = new ArrayList<>();
    // Both banks lean far to the source side, so their spins start together.
    for (String bank : List.of("a", "b")) {
      IntStream.range(0, 1000).forEach(at -> rows.add(new Payment(bank, bank + at, 1)));
    }
    rows.add(new Payment("a", "b", 3000));
    rows.add(new Payment("b", "a", 3100));
    Options.Builder options = Options.builder().algorithm(Algorithm.SWEEP).budget(1).weighted(true);
    List<Estimate> early =
        IntStream.range(0, 20)
            .mapToObj(seed -> estimate(rows, options.maxPasses(3), seed))
            .toList();
    assertThat(early)
        .anyMatch(found -> found.estimate() < 0.25)
        .allMatch(found -> (found.estimate() < 0.25) == !found.warnings().isEmpty())
        .flatMap(Estimate::warnings)
        .allMatch(text -> text.contains("--max-passes") && text.endsWith("[poor-cut]"));
  }

  @Property(tries = 200, seed = "1")
  void noHeavyPairIsMissedHoweverTheEdgesAreSplit(
      @ForAll @IntRange(min = 1, max = 30) int mostHeavyPairs, @ForAll long seed) {
    Random random = new Random(seed);
    PairSearchPlan plan = new PairSearchPlan(mostHeavyPairs, 0, new int[0], new long[0]);
    PairSearchSums merged = new PairSearchSums(plan);
    Map<Long, Long> exact = new HashMap<>();
    for (int part = 0; part < 3; part++) {
      PairSearchSums sums = new PairSearchSums(plan);
      for (int edge = random.nextInt(400); edge > 0; edge--) {
        int target = 1 + random.nextInt(1 + random.nextInt(1 + random.nextInt(200)));
        long units = 1 + random.nextInt(50);
        sums.add(edge % 2 * target, (1 - edge % 2) * target, units);
        exact.merge(Census.ends(0, target), units, Long::sum);
      }
      merged.merge(NumberInput.of(ByteBuffer.wrap(NumberOutput.bytesOf(sums::write))));
    }
    long total = exact.values().stream().mapToLong(units -> units).sum();
    assertThat(merged.undercount).isLessThanOrEqualTo(total / mostHeavyPairs);
    assertThat(merged.pairs.size()).isLessThanOrEqualTo(mostHeavyPairs + mostHeavyPairs / 2);
    exact.forEach(
        (pair, units) ->
            assertThat(merged.pairs.get(pair.longValue()))
                .isBetween(units - merged.undercount, units));
  }
}
