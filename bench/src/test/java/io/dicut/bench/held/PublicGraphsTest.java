package io.dicut.bench.held;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dicut.files.internal.layouts.FileOptions;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PublicGraphsTest {
  private static final double ROUNDING = 0.000005;

  @ParameterizedTest
  @CsvSource({
    "wiki-Vote.txt, 0.68407, 0.68408",
    "cit-HepTh.txt.gz, 0.58804, 0.58807",
    "out.slashdot-threads, 0.53383, 0.54491",
    "wikispeedia-links.tsv, 0.51114, 0.51159",
    "CollegeMsg.txt, 0.47339, 0.4805",
    "Lederberg.mtx, 0.64873, 0.64877",
    "soc-sign-bitcoinotc.csv.gz, 0.40810, 0.4223"
  })
  void theSolverMatchesAnIndependentCutAndRelaxation(String name, double cut, double relaxed) {
    Estimate found = solve(name, Map.of(), false);
    assertThat(found.estimate()).isGreaterThan(0.9995 * cut);
    assertThat(found.upper().orElseThrow()).isBetween(cut - ROUNDING, relaxed + ROUNDING);
  }

  @ParameterizedTest
  @CsvSource({"G14.txt, 3064, 3197", "G55.txt, 10299, 11074"})
  void theCutsOfGsetAreNearTheBestKnown(String name, int bestKnown, int semidefiniteBound) {
    Estimate found = solve(name, Map.of("skip-lines", "1"), true);
    assertThat(found.estimate() * found.edges()).isGreaterThan(0.998 * bestKnown);
    assertThat(Math.round(found.upper().orElseThrow() * found.edges()))
        .isBetween((long) bestKnown, (long) semidefiniteBound);
  }

  private static Estimate solve(String name, Map<String, String> flags, boolean undirected) {
    Path file = Path.of(System.getProperty("dicut.root"), "../shared/graphs", name);
    assumeTrue(Files.exists(file), "the public graphs are not beside the checkout");
    Estimate found =
        HeldGraph.read(file, FileOptions.of(flags), undirected).estimate(Options.builder().build());
    assertThat(found.regime()).isEqualTo(Regime.WHOLE);
    return found;
  }
}
