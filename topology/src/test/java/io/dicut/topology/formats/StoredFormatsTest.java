package io.dicut.topology.formats;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dicut.avro.Edge;
import io.dicut.avro.PartitionSketch;
import io.dicut.avro.RunResult;
import io.dicut.avro.VertexSide;
import io.dicut.serdes.DicutSerdes;
import io.dicut.serdes.internal.json.PlainJson;
import io.dicut.sketch.Cut;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.pass.PassFormat;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.topology.internal.passes.control.ControlState;
import io.dicut.topology.internal.passes.control.CutFormat;
import io.dicut.topology.internal.passes.control.EndedRun;
import io.dicut.topology.internal.passes.phase.PageInput;
import io.dicut.topology.internal.passes.phase.Pages;
import io.dicut.topology.internal.passes.phase.PassSpec;
import io.dicut.topology.internal.wire.Messages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every release stored must open whole. {@link FixtureWriter} adds a release's folder. */
class StoredFormatsTest {
  private static final Path FIXTURES = Path.of("src/test/resources/formats");

  static Stream<Path> edges() throws IOException {
    return Files.walk(FIXTURES).filter(file -> file.endsWith("edge.avro"));
  }

  static Stream<Path> runs() throws IOException {
    return Files.walk(FIXTURES).filter(file -> file.endsWith("size.txt")).map(Path::getParent);
  }

  @ParameterizedTest
  @MethodSource("edges")
  void anEdgeReadsBack(Path file) throws IOException {
    Edge edge = DicutSerdes.edge().deserializer().deserialize("edges", Files.readAllBytes(file));

    assertThat(List.of(edge.getSource(), edge.getTarget())).containsExactly("Åland", "7");
  }

  @ParameterizedTest
  @MethodSource("runs")
  void aResultReadsBackFromAvroAndJsonWithEveryFieldItHad(Path folder) throws IOException {
    RunResult result = result(folder.resolve("result.avro"));

    assertThat(result(folder.resolve("result.json"))).isEqualTo(result);
    ObjectMapper json = new ObjectMapper();
    JsonNode today = json.readTree(PlainJson.write(result));
    assertHolds(today, json.readTree(folder.resolve("result.json").toFile()));
  }

  private static void assertHolds(JsonNode today, JsonNode stored) {
    if (stored.isObject()) {
      stored
          .properties()
          .forEach(field -> assertHolds(today.required(field.getKey()), field.getValue()));
    } else if (stored.isArray()) {
      assertThat(today).hasSameSizeAs(stored);
      IntStream.range(0, stored.size()).forEach(at -> assertHolds(today.get(at), stored.get(at)));
    } else {
      assertThat(today).isEqualTo(stored);
    }
  }

  @Test
  void aSideReadsBack() throws IOException {
    assertThat(
            DicutSerdes.side()
                .deserializer()
                .deserialize("sides", Files.readAllBytes(FIXTURES.resolve("0.2.0/side.avro"))))
        .isEqualTo(new VertexSide("sink", "0-abcdef"));
  }

  @ParameterizedTest
  @MethodSource("runs")
  void aControlLogFoldsAndItsPlansStillKeepWhatItsCheckpointsHold(Path folder) throws IOException {
    StoredRun run = StoredRun.open(folder);
    PageInput pages = new PageInput();
    Iterator<PartitionSketch> checkpoints =
        run.records("pages.b64").stream()
            .flatMap(page -> pages.add(Pages.CODEC.decode(page)).stream())
            .map(PageInput.Joined::checkpoint)
            .iterator();
    ControlState state = new ControlState();
    long offset = 0;
    for (byte[] record : run.records("control.b64")) {
      SpecificRecord message = Messages.decode(record, offset).orElseThrow();
      state.accept(offset++, message);
      for (PassSpec spec : StoredRun.passBegunBy(message, state).stream().toList()) {
        PartitionSketch checkpoint = checkpoints.next();
        Sketch stored =
            PassFormat.decode(
                    checkpoint.getSketch(), StoredRun.selector(spec), PassCapacity.appendOnly())
                .finish();
        assertThat(checkpoint.getNextOffset()).isEqualTo(run.edges());
        assertThat(contents(stored, spec))
            .isNotEmpty()
            .isEqualTo(contents(run.scan(spec).finish(), spec));
      }
    }

    assertThat(checkpoints).isExhausted();
    EndedRun ended = state.ended().get(0);
    assertThat(ended.result()).isEqualTo(result(folder.resolve("result.avro")));
    if (folder.endsWith("whole")) {
      assertThat(value(CutFormat.decode(ended.cut(), null), run) / ended.result().getEdges())
          .isEqualTo(ended.result().getEstimate());
    }
  }

  private static double value(Cut cut, StoredRun run) {
    List<String> sources =
        IntStream.range(0, cut.size()).filter(cut::isSource).mapToObj(cut::name).toList();
    Set<List<String>> edges = new HashSet<>();
    run.graph((source, target) -> edges.add(List.of(source, target)));
    return edges.stream()
        .filter(edge -> sources.contains(edge.get(0)) && !sources.contains(edge.get(1)))
        .count();
  }

  private static List<String> contents(Sketch sketch, PassSpec spec) {
    List<String> rows = new ArrayList<>();
    for (int cell = 0; cell < StoredRun.selector(spec).cells(); cell++) {
      for (int at = 0; at < sketch.size(cell); at++) {
        long source = sketch.source(cell, at);
        rows.add(
            cell
                + " "
                + sketch.id(cell, at)
                + " "
                + source
                + " "
                + sketch.target(cell, at)
                + " "
                + sketch.name(source));
      }
    }
    return rows;
  }

  private static RunResult result(Path file) throws IOException {
    return DicutSerdes.result().deserializer().deserialize("results", Files.readAllBytes(file));
  }
}
