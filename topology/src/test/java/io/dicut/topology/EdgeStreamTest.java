package io.dicut.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.avro.RunResult;
import io.dicut.rows.internal.ends.ExcludedVertices;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.live.task.LiveSetup;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Supplier;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EdgeStreamTest {
  private static final Instant START = Instant.parse("2020-01-01T00:00:00Z");
  private static final Serde<String> TEXT = Serdes.String();

  /** A format that dicut does not know. Its first byte is that of Confluent's framing. */
  private static final Serde<Payment> BINARY =
      Serdes.serdeFrom(
          (topic, payment) ->
              payment == null
                  ? null
                  : ("\0"
                          + payment.payer
                          + "\0"
                          + payment.payee
                          + "\0"
                          + payment.amount
                          + "\0"
                          + payment.currency
                          + "\0"
                          + payment.hour)
                      .getBytes(UTF_8),
          (topic, bytes) -> {
            if (bytes == null) {
              return null;
            }
            String[] parts = new String(bytes, UTF_8).split("\0");
            return new Payment(
                parts[1],
                parts[2],
                Double.parseDouble(parts[3]),
                parts[4],
                Integer.parseInt(parts[5]));
          });

  public record Payment(String payer, String payee, double amount, String currency, int hour) {
    Instant at() {
      return START.plus(Duration.ofHours(hour));
    }
  }

  private final StreamsBuilder builder = new StreamsBuilder();
  private final KStream<String, Payment> payments =
      builder.stream("payments", Consumed.with(TEXT, BINARY));
  private final EdgeStream<String, Payment> edges =
      EdgeStream.of(payments, Payment::payer, Payment::payee).weight(Payment::amount);
  private final Map<String, RunResult> results = new HashMap<>();
  private final Properties properties = new Properties();
  private TopologyTestDriver driver;

  @AfterEach
  void close() {
    Optional.ofNullable(driver).ifPresent(TopologyTestDriver::close);
  }

  private void start(KStream<String, RunResult> output) {
    output.foreach((key, result) -> results.put(key.strip(), result));
    driver = new TopologyTestDriver(builder.build(), properties);
  }

  private void pay(String key, Payment payment) {
    driver
        .createInputTopic("payments", TEXT.serializer(), BINARY.serializer())
        .pipeInput(key, payment);
  }

  private void pay(String payer, String payee, double amount, int hour) {
    pay(null, new Payment(payer, payee, amount, "EUR", hour));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1 << 20})
  void aTestWithFixedTimesNeedsNoClockAndSeesEveryRecord(int cacheBytes) {
    properties.put("statestore.cache.max.bytes", cacheBytes);
    start(
        edges
            .time(Payment::at)
            .window(Duration.ofHours(24), WindowClock.ROWS)
            .cut("flow")
            .results());
    pay("alice", "shop", 30, 0);
    pay("shop", "alice", 10, 5);
    assertThat(results.get(""))
        .extracting(RunResult::getEstimate, RunResult::getRecords)
        .containsExactly(0.75, 2L);
    pay("mallory", "shop", 1, 1_000_000);
    assertThat(results.get("").getTotalWeight()).as("after an absurd time").isEqualTo(40);
    pay("bob", "carol", 5, 24);
    assertThat(results.get(""))
        .extracting(RunResult::getTotalWeight, RunResult::getUntil, RunResult::getWarnings)
        .containsExactly(15.0, START.plus(Duration.ofHours(24)).plusMillis(1), List.of());
  }

  @Test
  void aWindowOnTheWallClockEmptiesOnASilentStream() {
    start(edges.window(Duration.ofMinutes(1), WindowClock.WALL).cut("flow").results());
    driver.advanceWallClockTime(Duration.ofSeconds(30));
    pay("alice", "shop", 30, 0);
    assertThat(results.get("").getEdges()).isEqualTo(1);
    driver.advanceWallClockTime(Duration.ofMinutes(2));
    assertThat(results.get("").getEdges()).isZero();
  }

  @Test
  void objectsThatHaveNoSerdeAndShareARecordAllCount() {
    KStream<String, int[]> legs =
        payments.flatMapValues(
            payment -> List.of(new int[] {1, 2}, new int[] {1, 3}, new int[] {4, 3}));
    start(
        EdgeStream.of(
                legs.selectKey((key, leg) -> "moved"), leg -> "v" + leg[0], leg -> "v" + leg[1])
            .exclude(List.of("v4"))
            .cut("legs")
            .results());
    pay("alice", "shop", 1, 0);
    assertThat(results.get(""))
        .extracting(RunResult::getEdges, RunResult::getRecords)
        .containsExactly(2L, 3L);
  }

  @Test
  void eachPaymentIsJoinedToTheSidesInItsOwnGroupAndKeysReplaceAndDelete() {
    CutStreams<String, Payment> cut =
        edges.idFromKey(key -> key).groupBy(Payment::currency).cut("flow");
    List<String> joined = new ArrayList<>();
    cut.joinSides(
            TEXT,
            BINARY,
            (payment, sides) -> payment.payer + " " + sides.source() + " " + sides.isCut())
        .foreach((key, line) -> joined.add(key + " " + line));
    Map<String, String> sides = new HashMap<>();
    cut.sides()
        .toStream()
        .foreach(
            (key, side) -> sides.compute(key, (same, old) -> side == null ? null : side.getSide()));
    start(cut.results());

    pay("p1", new Payment("alice", "shop", 30, "EUR", 0));
    pay("p2", new Payment("shop", "alice", 10, "EUR", 0));
    pay("p3", new Payment("shop", "alice", 10, "USD", 0));
    pay("p4", new Payment("bob", "bob", 10, "USD", 0));
    assertThat(joined)
        .containsExactly(
            "p1 alice SOURCE true",
            "p2 shop SINK false",
            "p3 shop SOURCE true",
            "p4 bob NONE false");
    assertThat(sides).hasSize(4).containsEntry(CutStreams.sideKey("USD", "alice"), "sink");

    pay("p3", new Payment("shop", "alice", 90, "EUR", 0));
    pay("p1", null);
    assertThat(results.get("EUR").getTotalWeight()).isEqualTo(100);
    assertThat(sides).isEqualTo(Map.of("EUR\tshop", "source", "EUR\talice", "sink"));
  }

  @Test
  void aBadRecordNamesItsTopicAndAHandlerMaySkipIt() {
    start(edges.cut("flow").results());
    assertThatThrownBy(() -> pay("alice", "shop", -1, 0))
        .hasStackTraceContaining("bad record in topic payments, partition 0, offset 0: ");
    driver.close();
    properties.put(
        "processing.exception.handler",
        "org.apache.kafka.streams.errors.LogAndContinueProcessingExceptionHandler");
    driver = new TopologyTestDriver(builder.build(), properties);
    pay("alice", "shop", Double.NaN, 0);
    pay("alice", "shop", 2, 0);
    assertThat(results.get(""))
        .extracting(RunResult::getRecords, RunResult::getTotalWeight)
        .containsExactly(1L, 2.0);
  }

  @Test
  void allOperatorsOfAProcessShareOneHeap() {
    Supplier<LiveSetup> setups =
        () -> LiveSetup.of("any", Settings.DEFAULTS, ExcludedVertices.NONE, null);
    assertThat(setups.get().capacity().heap()).isSameAs(setups.get().capacity().heap());
  }

  @Test
  void namedFieldsAreReadThroughABinarySerdeThatWasGiven() {
    DicutConfig config =
        DicutConfig.of(Map.of("dicut.weight.field", "amount", "dicut.where", "currency=EUR"));
    start(LiveStreams.of("cut", payments, TEXT, BINARY, config).results());
    pay("alice", "shop", 30, 0);
    pay(null, new Payment("shop", "alice", 10, "USD", 0));
    driver.advanceWallClockTime(Duration.ofSeconds(1));
    assertThat(results.get(""))
        .extracting(RunResult::getRecords, RunResult::getTotalWeight)
        .containsExactly(2L, 30.0);
  }

  @ParameterizedTest
  @CsvSource({"dicut.where, curency=EUR", "dicut.weight.field, amont", "dicut.group.by, curency"})
  void aMistypedFieldIsAnErrorThatNamesTheTopic(String setting, String value) {
    start(
        LiveStreams.of("cut", payments, TEXT, BINARY, DicutConfig.of(Map.of(setting, value)))
            .results());
    assertThatThrownBy(
            () -> {
              pay("alice", "shop", 30, 0);
              driver.advanceWallClockTime(Duration.ofSeconds(1));
            })
        .rootCause()
        .hasMessageContainingAll("topic payments", value.split("=")[0]);
  }
}
