package io.dicut.topology.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.avro.RunResult;
import io.dicut.rows.internal.ends.ExcludedVertices;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.result.RunAlerts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExclusionsTest {
  private static final Settings PLAIN = Settings.DEFAULTS.with(Catalog.TOPIC, "edges");

  @TempDir Path folder;

  private Settings excluding(String... names) throws IOException {
    Path file = Files.write(Files.createTempFile(folder, "list", ""), List.of(names));
    return PLAIN.overriddenBy(Settings.fromProperties(Map.of("dicut.exclude.vertices", file)));
  }

  private static long fingerprint(String... names) {
    return ExcludedVertices.of(List.of(names)).fingerprint();
  }

  @Test
  void aRunCarriesAFingerprintThatAnyFileOfTheSameNamesMeets() throws IOException {
    Map<String, String> sent = excluding("a", "b").with(Catalog.FOLD_NAMES, "all").sentWithRun();
    Settings run = excluding("B", "a", "b").forRun(sent);

    assertThat(sent.get("exclude-vertices")).matches("[0-9a-f]{16}");
    assertThat(run.sentWithRun()).isEqualTo(sent);
    assertThat(Exclusions.of(run).fingerprint()).isEqualTo(fingerprint("a", "b"));
  }

  @Test
  void anInstanceWithOtherNamesOrNoneRefusesTheRun() throws IOException {
    Map<String, String> sent = excluding("a").sentWithRun();
    for (Settings own : List.of(excluding("b"), excluding(), PLAIN)) {
      Settings run = own.forRun(sent);
      // The failed run's result must still say what was asked.
      assertThat(run.sentWithRun()).isEqualTo(sent);
      assertThatThrownBy(() -> RunSettings.check(run))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("start every instance with the same names");
    }
  }

  @Test
  void aRunWithoutAListExcludesNothingAndAnEmptyListIsNone() throws IOException {
    assertThat(Exclusions.of(excluding("a").forRun(PLAIN.sentWithRun())).isEmpty()).isTrue();
    assertThat(excluding().sentWithRun()).isEqualTo(PLAIN.sentWithRun());
  }

  @Test
  void theFileIsReadOnce() throws IOException {
    Settings settings = excluding("a");
    Map<String, String> sent = settings.sentWithRun();
    Files.delete(Path.of(settings.get(Catalog.EXCLUDE_VERTICES)));

    assertThat(Exclusions.of(settings.with(Catalog.SEED, "2").forRun(sent)).isEmpty()).isFalse();
  }

  @Test
  void aPinnedListStaysFolded() throws IOException {
    Settings pinned = Exclusions.pinned(excluding("A").with(Catalog.FOLD_NAMES, "all"));

    assertThat(Exclusions.of(pinned.without(Catalog.FOLD_NAMES)).fingerprint())
        .isEqualTo(fingerprint("a"));
  }

  @Test
  void resultsOfDifferentListsAreNotCompared() throws IOException {
    RunResult first = resultOf(excluding("a"));

    assertThat(RunAlerts.areComparable(first, resultOf(excluding("a")))).isTrue();
    assertThat(RunAlerts.areComparable(first, resultOf(excluding("b")))).isFalse();
    assertThat(RunAlerts.areComparable(first, resultOf(PLAIN))).isFalse();
  }

  private static RunResult resultOf(Settings settings) {
    RunResult result = new RunResult();
    result.setSettings(settings.sentWithRun());
    return result;
  }

  @Test
  void theLiveDecodingKeepsExcludedRows() throws IOException {
    assertThat(LiveSettings.decoding(excluding("a"), TimeRange.ALL).rules().excluded().isEmpty())
        .isTrue();
  }
}
