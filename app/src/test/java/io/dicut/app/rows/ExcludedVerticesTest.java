package io.dicut.app.rows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.support.Cli;
import io.dicut.avro.RunResult;
import io.dicut.files.EdgeFile;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Estimator;
import io.dicut.sketch.Options;
import io.dicut.topology.internal.result.Results;
import io.dicut.topology.test.DicutTestKit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code --exclude-vertices} on files and topics, against a table that is kept by plain Java. */
class ExcludedVerticesTest {
  private static final int VERTICES = 10;
  private static final Set<Integer> EXCLUDED = Set.of(2, 7);

  private record Link(int id, int from, int to) {
    List<Integer> pair() {
      return List.of(from, to);
    }

    /** Fills in a line's {@code %1$s} with the id, and then the ends. */
    String in(String form) {
      return form.formatted(id, from, to).replace('\'', '"');
    }
  }

  private record Answer(long edges, long cut) {
    static Answer of(long edges, double estimate) {
      return new Answer(edges, Math.round(edges * estimate));
    }

    static Answer of(JsonNode result) {
      return of(result.get("edges").asLong(), result.get("estimate").asDouble());
    }
  }

  private final List<Link> links = links();
  @TempDir Path folder;
  private Path list;

  private static List<Link> links() {
    Random random = new Random(5);
    return Stream.generate(
            () ->
                new Link(
                    random.nextInt(40), 1 + random.nextInt(VERTICES), 1 + random.nextInt(VERTICES)))
        .limit(100)
        .toList();
  }

  @BeforeEach
  void writeList() throws IOException {
    list = Files.writeString(folder.resolve("list"), "2\r\n7\r\nv2\r\nV7\r\nunknown\r\n");
  }

  /** The last row of each id counts, unless it has an excluded end. */
  private static Answer oracle(List<Link> rows, Function<Link, Object> id) {
    Map<Object, Link> table = new HashMap<>();
    rows.forEach(row -> table.put(id.apply(row), row));
    Collection<Link> edges = table.values();
    edges.removeIf(row -> row.from == row.to || row.pair().stream().anyMatch(EXCLUDED::contains));
    long best = 0;
    for (int sources = 0; sources < 2 << VERTICES; sources++) {
      long cut = 0;
      for (Link edge : edges) {
        cut += sources >> edge.from & ~sources >> edge.to & 1;
      }
      best = Math.max(best, cut);
    }
    return new Answer(edges.size(), best);
  }

  private Path file(String head, String form) throws IOException {
    return Files.write(
        folder.resolve("graph"),
        Stream.concat(head.lines(), links.stream().map(link -> link.in(form))).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          src dst    | %2$s %3$s                          | fold-names  | none
          src,dst    | '%2$s','%3$s'                      | fold-names  | none
          src,dst    | V%2$s,v%3$s                        | fold-names  | all
          id,src,dst | %s,%s,%s                           | id-column   | id
          ``         | {'src':%2$s,'dst':'%3$s'}          | fold-names  | none
          ``         | {'id':%s,'src':%s,'dst':%s}        | id-column   | id
          ``         | %2$s %3$s                          | file-format | adjlist
          p sp 10 100 | a %2$s 0%3$s 1                    | file-format | dimacs
          """)
  void aFileGivesTheTablesAnswer(String head, String form, String flag, String value)
      throws IOException {
    Path file = file(head, form);
    Answer wanted = oracle(links, flag.equals("id-column") ? Link::id : Link::pair);

    assertThat(
            Answer.of(
                Cli.run("estimate", file, "--exclude-vertices", list, "--" + flag, value, "--json")
                    .json()))
        .isEqualTo(wanted);
    try (EdgeFile source = EdgeFile.open(file, Map.of("exclude-vertices", list, flag, value))) {
      Estimate found = Estimator.estimate(source, Options.builder().build());
      assertThat(Answer.of(found.edges(), found.estimate())).isEqualTo(wanted);
    }
  }

  @Test
  void anUndirectedFileStillHoldsWhatItDeclares() throws IOException {
    List<Link> bothWays =
        links.stream().flatMap(link -> Stream.of(link, new Link(0, link.to, link.from))).toList();
    long loops = links.stream().filter(link -> link.from == link.to).count();
    for (long declared : new long[] {links.size(), bothWays.size() - loops}) {
      Path file = file("p edge 10 " + declared, "e %2$s %3$s");

      assertThat(Answer.of(Cli.run("estimate", file, "--exclude-vertices", list, "--json").json()))
          .isEqualTo(oracle(bothWays, Link::pair));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "identity, key, probe",
    "identity, key, sweep",
    "identity, pair, probe",
    "identity, record, probe",
    "id.field, id, sweep"
  })
  void aTopicGivesTheTablesAnswer(String setting, String value, String algorithm) {
    for (boolean folds : new boolean[] {false, true}) {
      DicutTestKit kit =
          DicutTestKit.create(
              Map.of(
                  "dicut." + setting,
                  value,
                  "dicut.algorithm",
                  algorithm,
                  "dicut.fold.names",
                  folds ? "all" : "none",
                  "dicut.exclude.vertices",
                  list),
              2);
      String form = folds ? "{'id':%s,'src':'V%s','dst':'v%s'}" : "{'id':%s,'src':%s,'dst':%s}";
      links.forEach(
          link -> kit.record(("" + link.id).getBytes(UTF_8), link.in(form).getBytes(UTF_8)));
      Function<Link, Object> id =
          switch (value) {
            case "pair" -> Link::pair;
            case "record" -> link -> new Object();
            default -> Link::id;
          };

      RunResult result = Results.orThrow(kit.run());

      assertThat(Answer.of(result.getEdges(), result.getEstimate())).isEqualTo(oracle(links, id));
    }
  }

  @Test
  void aFileOnAnEmbeddedBrokerGivesTheSameAnswerAndFingerprint() throws IOException {
    Path file = file("id,src,dst", "%s,V%s,v%s");
    List<JsonNode> results =
        Stream.of("estimate", "run")
            .map(
                command ->
                    Cli.run(
                            command,
                            file,
                            "--exclude-vertices",
                            list,
                            "--fold-names=all",
                            "--id-field=id",
                            "--json")
                        .json())
            .toList();

    assertThat(results).map(Answer::of).containsOnly(oracle(links, Link::id));
    assertThat(results.get(1).at("/settings/exclude-vertices").asText())
        .hasSize(16)
        .isEqualTo(results.get(0).at("/settings/exclude-vertices").asText());
  }

  @Test
  void anExcludedRowNeedsNoAmountAndInspectShowsNone() throws IOException {
    Path file =
        Files.write(
            folder.resolve("graph"),
            Stream.concat(
                    Stream.of("src,dst,amount", "v2,first,"),
                    IntStream.range(0, 9).mapToObj(at -> "a" + at + ",b,5"))
                .toList());

    JsonNode result =
        Cli.run("estimate", file, "--exclude-vertices", list, "--weight-field=amount", "--json")
            .json();
    assertThat(result.get("totalWeight").asDouble()).isEqualTo(45);
    assertThat(
            Cli.run("inspect", file, "--exclude-vertices", list, "--json")
                .json()
                .get("edges")
                .toString())
        .contains("a0")
        .doesNotContain("first");
  }
}
