package io.dicut.app.rows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.support.Cli;
import io.dicut.avro.RunResult;
import io.dicut.files.EdgeFile;
import io.dicut.files.internal.engine.FileEngine;
import io.dicut.files.internal.engine.GraphFile;
import io.dicut.files.internal.layouts.FileOptions;
import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Estimator;
import io.dicut.sketch.Options;
import io.dicut.topology.internal.result.Results;
import io.dicut.topology.test.DicutTestKit;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random changelogs under all four flags at once, against a table that is kept by plain Java. */
class ChangelogOracleTest {
  private static final int VERTICES = 8;
  private static final Instant SINCE = Instant.parse("2026-03-01T00:00:00Z");
  private static final Instant UNTIL = SINCE.plusSeconds(100);
  private static final Map<String, Object> FLAGS =
      Map.of(
          "weight-field",
          "amount",
          "where",
          List.of("status=PAID,SENT", "amount!=0.50"),
          "reverse-when",
          "amount<0",
          "time-field",
          "at",
          "since",
          SINCE,
          "until",
          UNTIL,
          "delete-when",
          "status=GONE");

  /** A receipt and a delete have no ends. */
  private record Payment(int id, int from, int to, int cents, String status, Instant at) {
    boolean hasEnds() {
      return !status.equals("RECEIPT") && !status.equals("GONE");
    }

    List<String> cells() {
      String time =
          id % 3 == 0
              ? at.toString()
              : id % 3 == 1
                  ? "" + at.toEpochMilli()
                  : at.atOffset(ZoneOffset.ofHours(-5)).toString().replace('T', ' ');
      return hasEnds()
          ? List.of(
              "t" + id, status, "v" + from, "v" + to, BigDecimal.valueOf(cents, 2).toString(), time)
          : List.of("t" + id, status, "", "", "", "");
    }

    String json() {
      return (hasEnds()
              ? "{'id':'%s','status':'%s','payer':'%s','payee':'%s','amount':%s,'at':'%s'}"
              : "{'id':'%s','status':'%s'}")
          .formatted(cells().toArray())
          .replace('\'', '"');
    }
  }

  private record Answer(long edges, long cents, long cutCents) {
    static Answer of(long edges, double weight, double estimate) {
      return new Answer(edges, Math.round(100 * weight), Math.round(100 * weight * estimate));
    }
  }

  private static List<Payment> changelog(Random random, int ids, int rows) {
    List<String> statuses =
        List.of("PAID", "PAID", "PAID", "SENT", "SENT", "FAILED", "RECEIPT", "GONE");
    return Stream.generate(
            () ->
                new Payment(
                    random.nextInt(ids),
                    random.nextInt(VERTICES),
                    random.nextInt(VERTICES),
                    25 * (random.nextInt(41) - 20),
                    statuses.get(random.nextInt(statuses.size())),
                    SINCE.plusSeconds(10L * (random.nextInt(14) - 2))))
        .limit(rows)
        .toList();
  }

  private static Answer oracle(List<Payment> rows) {
    Map<Integer, Payment> table = new HashMap<>();
    rows.stream()
        .filter(row -> !row.status.equals("RECEIPT"))
        .forEach(row -> table.put(row.id, row));
    List<Payment> edges =
        table.values().stream()
            .filter(
                row ->
                    Set.of("PAID", "SENT").contains(row.status)
                        && row.cents != 50
                        && row.cents != 0
                        && row.from != row.to)
            .filter(row -> !row.at.isBefore(SINCE) && row.at.isBefore(UNTIL))
            .toList();
    long best = 0;
    for (int sources = 0; sources < 1 << VERTICES; sources++) {
      long cut = 0;
      for (Payment edge : edges) {
        int from = edge.cents < 0 ? edge.to : edge.from;
        int to = edge.cents < 0 ? edge.from : edge.to;
        cut += (sources >> from & ~sources >> to & 1) * Math.abs(edge.cents);
      }
      best = Math.max(best, cut);
    }
    return new Answer(
        edges.size(), edges.stream().mapToLong(edge -> Math.abs(edge.cents)).sum(), best);
  }

  @Property(seed = "18", tries = 60)
  void aFileGivesTheTablesAnswer(@ForAll long seed, @ForAll boolean json, @ForAll boolean sweep)
      throws IOException {
    List<Payment> rows = changelog(new Random(seed), 60, 150);
    Path file = Files.createTempFile("changelog", null);
    Files.write(
        file,
        json
            ? rows.stream().map(Payment::json).toList()
            : Stream.concat(
                    Stream.of("id,status,payer,payee,amount,at"),
                    rows.stream().map(row -> String.join(",", row.cells())))
                .toList());
    Map<String, Object> flags = new HashMap<>(FLAGS);
    flags.put("id-column", "id");
    Options options =
        Options.builder()
            .weighted(true)
            .algorithm(sweep ? Algorithm.SWEEP : Algorithm.PROBE)
            .build();
    try (EdgeFile source = EdgeFile.open(file, flags);
        GraphFile graph = GraphFile.open(file.toString(), FileOptions.of(flags), false)) {
      for (Estimate found :
          List.of(
              Estimator.estimate(source, options),
              FileEngine.estimate(graph, options, (pass, share) -> {}))) {
        assertThat(Answer.of(found.edges(), found.totalWeight().orElseThrow(), found.estimate()))
            .isEqualTo(oracle(rows));
        assertThat(found.warnings()).isEmpty();
      }
    } finally {
      Files.delete(file);
    }
  }

  /** What says which records are one payment. */
  enum Ids {
    KEYS,
    FIELD,
    FIELD_UNDER_OTHER_KEYS
  }

  @Property(seed = "18", tries = 24)
  void aTopicGivesTheTablesAnswer(@ForAll long seed, @ForAll Ids ids, @ForAll boolean sweep) {
    Random random = new Random(seed);
    List<Payment> rows = changelog(random, 60, 150);
    int partitions = 1 + random.nextInt(3);
    Map<String, Object> properties =
        new HashMap<>(Map.of("dicut.algorithm", sweep ? "sweep" : "probe"));
    FLAGS.forEach((flag, value) -> properties.put("dicut." + flag, value));
    if (ids != Ids.KEYS) {
      properties.put("dicut.id.field", "id");
    }
    DicutTestKit kit = DicutTestKit.create(properties, partitions);
    Map<Integer, Payment> last = new HashMap<>();
    for (Payment row : rows) {
      String key = ids == Ids.KEYS ? "t" + row.id : ids == Ids.FIELD ? null : "v" + row.from;
      kit.record(
          row.id % partitions,
          new TestRecord<>(key == null ? null : key.getBytes(UTF_8), row.json().getBytes(UTF_8)));
      last.put(row.id, row);
    }
    // A producer that retries sends the same row again, to any partition.
    last.values().stream()
        .filter(row -> ids != Ids.KEYS && random.nextBoolean())
        .forEach(
            row ->
                kit.record(
                    random.nextInt(partitions),
                    new TestRecord<>(null, row.json().getBytes(UTF_8))));

    RunResult result = Results.orThrow(kit.run());

    assertThat(Answer.of(result.getEdges(), result.getTotalWeight(), result.getEstimate()))
        .isEqualTo(oracle(rows));
    assertThat(result.getWarnings()).noneMatch(warning -> warning.endsWith("[conflicting-ids]"));
  }

  @Test
  void aSampledFileForgetsTheEdgesThatLaterRowsReplace(@TempDir Path folder) throws IOException {
    Random random = new Random(3);
    Map<Integer, String> table = new TreeMap<>();
    List<String> log = new ArrayList<>(List.of("id,src,dst"));
    for (int at = 0; at < 15_000; at++) {
      int id = at < 12_000 ? at : random.nextInt(12_000);
      table.put(id, id + ",a" + random.nextInt(1500) + ",a" + random.nextInt(3000));
      log.add(table.get(id));
    }
    Function<Path, JsonNode> estimate =
        file -> Cli.run("estimate", file, "--id-column=id", "--budget=4000", "--json").json();
    JsonNode replayed = estimate.apply(Files.write(folder.resolve("log"), log));
    JsonNode compacted =
        estimate.apply(
            Files.write(
                folder.resolve("table"),
                Stream.concat(Stream.of(log.get(0)), table.values().stream()).toList()));

    assertThat(replayed.get("regime").asText()).isNotEqualTo("whole");
    assertThat(Cli.answer(replayed).subList(0, 6)).isEqualTo(Cli.answer(compacted).subList(0, 6));
  }
}
