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
    "CollegeMsg.txt, 0.47339, 0.50081",
    "Lederberg.mtx, 0.64873, 0.64877",
    "soc-sign-bitcoinotc.csv.gz, 0.40810, 0.50266"
  })
  void theSolverMatchesAnIndependentCutAndLinearProgramme(String name, double cut, double relaxed) {
    Path file = Path.of(System.getProperty("dicut.root"), "../shared/graphs", name);
    assumeTrue(Files.exists(file), "the public graphs are not beside the checkout");
    Estimate found =
        HeldGraph.read(file, FileOptions.of(Map.of())).estimate(Options.builder().build());
    assertThat(found.regime()).isEqualTo(Regime.WHOLE);
    assertThat(found.estimate()).isGreaterThan(0.9995 * cut);
    assertThat(found.upper().orElseThrow()).isBetween(cut - ROUNDING, relaxed + ROUNDING);
  }
}
