package io.dicut.files.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.files.EdgeFile;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Estimator;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.generate.Family;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FolderTest {
  @TempDir Path folder;

  @Test
  void theHeaderOfEachPartAndSparksOwnFilesAreNoEdges() throws IOException {
    write("_SUCCESS", "");
    write(".part-0.csv.crc", "crc\0");
    write("part-0.csv", "");
    write("part-1.csv", "n,dst,src\n");
    write("part-2.csv", "n,dst,src\n1,b,a");
    write("day=2/part-3.csv", "n,dst,src\r\n2,c,b\r\n");
    assertThat(Reading.edgesOf(folder)).containsExactly("b>c", "a>b");
    write("part-4.csv", "n,dst,src\n3,d,c\n4,,d\n");
    assertThatThrownBy(() -> Reading.edgesOf(folder)).hasMessageContaining("part-4.csv, line 3");
  }

  @Test
  void partsGiveTheAnswerOfTheWholeFileThroughTheLibraryToo() throws IOException {
    List<String> lines = new ArrayList<>();
    Family.POWERLAW.generate(2000, 12_000, 1, (source, target) -> lines.add(source + " " + target));
    for (int part = 0; part < 3; part++) {
      write(
          "parts/part-" + part, String.join("\n", lines.subList(4000 * part, 4000 * part + 4000)));
    }
    Options options = Options.builder().budget(3000).build();
    try (GraphFile whole =
            Reading.open(write("whole.txt", String.join("\n", lines)), "--multi-edges");
        EdgeFile parts = EdgeFile.open(folder.resolve("parts"), Map.of("multi-edges", true))) {
      Estimate expected = FileEngine.estimate(whole, options, (pass, share) -> {});
      Estimate found = Estimator.estimate(parts, options);
      assertThat(List.of(found.estimate(), found.upper(), found.edges()))
          .isEqualTo(List.of(expected.estimate(), expected.upper(), expected.edges()));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "part-1.csv, does not start with the header",
    "README.md, files of different kinds",
    "_delta_log/0.json, Delta",
    "_temporary/0, has not finished"
  })
  void whatIsNoDatasetIsRefused(String intruder, String cause) throws IOException {
    write("part-0.csv", "src,dst\na,b\n");
    write(intruder, "id,name\n1,c\n");
    assertThatThrownBy(() -> Reading.edgesOf(folder))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aLaterLineDeletesAnEarlierOneOnBothEngines() throws IOException {
    Path log = write("log.csv", "src,dst,op\na,b,I\nb,c,I\na,b,D\nc,a,D\nc,a,I\n");
    try (GraphFile file = Reading.open(log, "--delete-when", "op=D");
        EdgeFile source = EdgeFile.open(log, Map.of("delete-when", "op=D"));
        EdgeFile unaware = EdgeFile.open(log)) {
      assertThat(FileEngine.estimate(file, Options.builder().build(), (pass, share) -> {}).edges())
          .isEqualTo(2);
      assertThat(Estimator.estimate(source, Options.builder().build()).edges()).isEqualTo(2);
      assertThat(Estimator.estimate(unaware, Options.builder().build()).warnings())
          .singleElement()
          .asString()
          .contains("2; --delete-when op=D");
    }
  }

  @Test
  void aDeleteFarPastTheSampleIsNoticed() {
    assertThat(
            Reading.of("src,dst,event\n" + "1,2,follow\n".repeat(100_000) + "1,2,unfollow\n")
                .warnings())
        .singleElement()
        .asString()
        .contains("--delete-when event=unfollow");
  }

  @Test
  void aListMayBeLongerThanALineOfATable() {
    String hub =
        IntStream.range(0, 100_000).mapToObj(Integer::toString).collect(Collectors.joining(" "));
    assertThat(Reading.of(hub + "\n1 0", "--file-format", "adjlist").edges())
        .hasSize(100_000)
        .endsWith("0>99999", "1>0");
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }
}
