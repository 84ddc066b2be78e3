package io.dicut.topology.test;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.LeadingVertex;
import io.dicut.avro.RunResult;
import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Estimator;
import io.dicut.sketch.Options;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PaymentsTest {
  private static final Instant NOON = Instant.parse("2024-05-01T12:00:00Z");

  private static TestRecord<byte[], byte[]> record(String key, String value, Instant time) {
    return new TestRecord<>(
        key == null ? null : key.getBytes(UTF_8),
        value == null ? null : value.getBytes(UTF_8),
        null,
        time);
  }

  @ParameterizedTest
  @CsvSource({"probe, 100000, whole", "probe, 1500, sparse", "sweep, 900, swept"})
  void anUpsertReplacesTheWeightAsInTheLibrary(String algorithm, int budget, String regime) {
    DicutTestKit kit =
        DicutTestKit.create(
            Map.of(
                "dicut.algorithm",
                algorithm,
                "dicut.budget",
                budget,
                "dicut.weight.field",
                "weight"),
            3);
    Random random = new Random(1);
    Map<String, Double> live = new HashMap<>();
    for (int at = 0; at < 3000; at++) {
      int edge = random.nextInt(12_000);
      double weight = at % 20 == 0 ? 0 : Math.exp(2 * random.nextGaussian());
      kit.edge("v" + edge % 701, "v" + edge % 997, weight);
      live.put("v" + edge % 701 + "\tv" + edge % 997, weight);
    }
    Estimate expected =
        Estimator.estimate(
            sink ->
                live.forEach(
                    (key, weight) -> sink.edge(key.split("\t")[0], key.split("\t")[1], weight)),
            Options.builder()
                .algorithm(Algorithm.valueOf(algorithm.toUpperCase(Locale.ROOT)))
                .budget(budget)
                .weighted(true)
                .build());
    RunResult result = kit.run();
    assertThat(result.getWarnings()).isEmpty();
    assertThat(
            List.of(
                result.getRegime(),
                result.getEstimate(),
                result.getUpper(),
                result.getEdges(),
                result.getTotalWeight(),
                result.getLeadingSources().get(0).getOutWeight()))
        .isEqualTo(
            List.of(
                regime,
                expected.estimate(),
                expected.upper().orElseThrow(),
                expected.edges(),
                expected.totalWeight().orElseThrow(),
                expected.leadingSources().get(0).outWeight()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'from':'a','to':'b','amount':12.34}",
        "{'from':'a','to':'b','amount':'$12.34'}",
        "{'from':'a','to':'b','amount':1234e-2}",
        "{'from':'a','to':'b','amount':{'scale':2,'value':'BNI='}}",
        "{'from':'a','to':'b','amount':{'double':12.34}}",
        "{'from':'a','to':'b','amount':{'$numberDecimal':'12.34'}}",
        "{'op':'c','before':null,'after':{'from':'a','to':'b','amount':12.34}}",
        "{'schema':{'type':'struct','fields':[{'field':'amount','type':'bytes','name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'2'}}]},'payload':{'from':'a','to':'b','amount':'BNI='}}"
      })
  void anAmountMayTakeAnyFormOfJson(String value) {
    DicutTestKit kit = DicutTestKit.create(Map.of("dicut.weight.field", "amount"));
    IntStream.range(0, 4)
        .forEach(time -> kit.record(null, value.replace('\'', '"').getBytes(UTF_8)));
    RunResult result = kit.run();
    assertThat(result.getError()).isNull();
    assertThat(result.getTotalWeight()).isEqualTo(4 * 12.34);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"-1|negative", "null|null", "true|boolean", "\"x\"|not a number"})
  void anUnsoundAmountIsABadRecord(String amount, String cause) {
    DicutTestKit kit =
        DicutTestKit.create(Map.of("dicut.weight.field", "amount", "dicut.on.error", "skip"));
    Stream.of("1", "2", amount)
        .forEach(
            text ->
                kit.record(
                    null,
                    ("{\"from\":\"a\",\"to\":\"b\",\"amount\":" + text + "}").getBytes(UTF_8)));
    RunResult result = kit.run();
    assertThat(result.getTotalWeight()).isEqualTo(3);
    assertThat(result.getWarnings()).singleElement().asString().contains("offset 2", cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"probe", "sweep"})
  void anEdgeCountsIfItsLastRecordBeforeTheEndLiesInTheWindow(String algorithm) {
    DicutTestKit kit =
        DicutTestKit.create(
            Map.of(
                "dicut.algorithm",
                algorithm,
                "dicut.until",
                "2024-05-01T15:00+02:00",
                "dicut.window",
                "1h"));
    Instant before = NOON.minusMillis(1);
    Instant after = NOON.plusSeconds(3600);
    Stream.of(
            record("1", "kept,x", NOON),
            record("2", "late,x", after),
            record("3", "old,x", before),
            record(null, "old,x", before),
            record(null, "keyless,x", after.minusMillis(1)),
            record("4", "deletedLater,x", NOON),
            record("4", null, after),
            record("5", "deleted,x", NOON),
            record("5", null, NOON),
            record("6", "replaced,x", NOON),
            record("6", "old,x", before),
            record("7", "old,x", before),
            record("7", "renewed,x", NOON),
            record("8", "{", before))
        .forEach(kit::record);
    RunResult result = kit.run();
    assertThat(result.getLeadingSources())
        .map(LeadingVertex::getName)
        .containsExactly("deletedLater", "kept", "keyless", "renewed");
    assertThat(List.of(result.getSince(), result.getUntil())).containsExactly(NOON, after);
    assertThat(result.getRecords()).isEqualTo(7);
  }

  @Test
  void aWindowEndsAtTheSnapshot() {
    DicutTestKit kit =
        DicutTestKit.create(Map.of("dicut.window", "24h"))
            .record(record("1", "old,x", NOON))
            .edge("new", "x")
            .record(record("2", "future,x", Instant.now().plusSeconds(600)));
    assertThat(kit.run().getLeadingSources()).map(LeadingVertex::getName).containsExactly("new");
  }
}
