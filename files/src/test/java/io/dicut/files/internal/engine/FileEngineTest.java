package io.dicut.files.internal.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dicut.sketch.Estimate;
import io.dicut.sketch.Estimator;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.internal.generate.Family;
import io.dicut.sketch.internal.run.PassProgress;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FileEngineTest {
  private static final Options DEFAULTS = Options.builder().build();
  private static final Options SAMPLING = Options.builder().budget(10_000).seed(7).build();
  private static final PassProgress SILENT = (pass, share) -> {};

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a b / b c / c a | 3 | 1 |
          "a,x",b / b,"a,x" | 2 | 1 |
          %%MatrixMarket matrix coordinate pattern symmetric / 3 3 3 / 2 1 / 3 2 / 3 3 | 4 | 2 |
          a b / a b | 1 | 1 |
          a b / a b | 2 | 2 | --multi-edges
          "a~b",c / a,"b~c" | 2 | 2 |
          """)
  void aSmallFileGivesItsEdgesAndItsCut(String text, int edges, int cut, @Nullable String flag) {
    Path path = write(text.replace(" / ", "\n").replace('~', '\t'));
    try (GraphFile file = flag == null ? Reading.open(path) : Reading.open(path, flag)) {
      Estimate found = FileEngine.estimate(file, DEFAULTS, SILENT);
      assertThat(found.edges()).isEqualTo(edges);
      assertThat(found.estimate()).isEqualTo((double) cut / edges);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"--no-header", "--multi-edges"})
  void anyThreadsAndChunksGiveTheAnswerOfTheKeyedEdges(String flag) {
    StringBuilder text = new StringBuilder();
    Family.POWERLAW.generate(
        4000, 40_000, 1, (source, target) -> text.append(name(source) + "," + name(target) + "\n"));
    try (GraphFile file = Reading.open(999, write(text.toString()), flag)) {
      Estimate keyed =
          Estimator.estimate(
              sink ->
                  file.read(
                      new KeyedEdgeSink(
                          (key, source, target, weight) ->
                              sink.upsert(new String(key, UTF_8), source, target),
                          key -> {}),
                      share -> {}),
              SAMPLING);
      assertThat(keyed.regime()).isNotEqualTo(Regime.WHOLE);
      for (int threads : new int[] {1, 5}) {
        Estimate found = FileEngine.estimate(file, SAMPLING, SILENT, threads);
        assertThat(answer(found)).isEqualTo(answer(keyed));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 8})
  void aGuessFromTheFileSizeChangesNoAnswerHoweverOftenEdgesRepeat(int repeats) {
    StringBuilder text = new StringBuilder();
    Family.RANDOM.generate(4000, 20_000, 1, (from, to) -> text.append(from + " " + to + "\n"));
    Options small = Options.builder().budget(2000).build();
    Estimate unguessed =
        Estimator.estimate(
            sink ->
                Family.RANDOM.generate(
                    4000, 20_000, 1, (from, to) -> sink.edge("" + from, "" + to)),
            small);
    try (GraphFile file = Reading.open(write(text.toString().repeat(repeats)))) {
      Estimate found = FileEngine.estimate(file, small, SILENT);
      assertThat(answer(found)).isEqualTo(answer(unguessed));
      assertThat(file.counts().records()).isEqualTo(20_000L * repeats);
    }
  }

  @Test
  void theFaultReportedIsTheFirstInTheFile() {
    try (GraphFile file =
        Reading.open(100, write("1 2\r\n".repeat(5000) + "lone\n".repeat(5000)))) {
      assertThatThrownBy(() -> FileEngine.estimate(file, DEFAULTS, SILENT, 8))
          .hasMessageContaining("line 5001:");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"1 2\n2 3\n3 4\n", "1 2\n2 1\n"})
  void aFileThatChangesIsRefusedEvenIfItsSizeAndTimeStay(String later) throws IOException {
    Path path = write("1 2\n2 3\n");
    FileTime written = Files.getLastModifiedTime(path);
    try (GraphFile file = Reading.open(path)) {
      file.read(KeyedEdgeSink.NOWHERE, share -> {});
      Files.setLastModifiedTime(write(later), written);
      assertThatThrownBy(() -> FileEngine.estimate(file, DEFAULTS, SILENT))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("changed while it was being read");
    }
  }

  @Test
  void anInterruptStopsAllReaders() {
    try (GraphFile file = Reading.open(99, write("1 2\n".repeat(50_000)))) {
      Thread caller = Thread.currentThread();
      assertThatThrownBy(
              () -> FileEngine.estimate(file, DEFAULTS, (pass, share) -> caller.interrupt(), 4))
          .hasMessageContaining("interrupted");
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "wiki-Vote.txt, 103689, 103689,",
    "cit-HepTh.txt.gz, 352768, 352768,",
    "soc-Slashdot0902.txt.gz, 870161, 870161,",
    "out.slashdot-threads, 139789, 130370,",
    "wikispeedia-links.tsv, 119769, 119769,",
    "openflights-routes.dat, 67662, 37594, --source-column 3 --target-column 5",
    "CollegeMsg.txt, 59835, 20296,",
    "Lederberg.mtx, 41595, 41595,",
    "soc-sign-bitcoinotc.csv.gz, 35592, 35592,"
  })
  void aPublicGraphHasItsKnownEdges(String name, int lines, int edges, @Nullable String flags) {
    Path path = Path.of(System.getProperty("dicut.root"), "..", "shared", "graphs", name);
    assumeTrue(Files.exists(path), "the public graphs are not beside this checkout");
    String common = flags == null ? "" : flags + " ";
    assertThat(distinctEdges(path, common + "--file-format auto")).isEqualTo(edges);
    assertThat(distinctEdges(path, common + "--multi-edges")).isEqualTo(lines);
  }

  private static int distinctEdges(Path path, String flags) {
    LongSet ids = new LongOpenHashSet();
    try (GraphFile file = Reading.open(path, flags.split(" "))) {
      file.scan(
          1,
          () ->
              batch -> {
                for (int edge = 0; edge < batch.size(); edge++) {
                  if (batch.source(edge) != batch.target(edge)) {
                    ids.add(file.keys().id(batch, edge));
                  }
                }
              },
          share -> {});
      assertThat(file.warnings(0.7)).isEmpty();
    }
    return ids.size();
  }

  private static String name(long vertex) {
    return vertex % 500 == 0 ? "\"é\t" + vertex + '"' : "v" + vertex;
  }

  private static List<Object> answer(Estimate found) {
    return List.of(
        found.estimate(), found.lower(), found.upper(), found.edges(), found.leadingSources());
  }

  private Path write(String text) {
    try {
      return Files.writeString(folder.resolve("graph.txt"), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
