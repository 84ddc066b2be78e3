package io.dicut.topology.test;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.avro.RunResult;
import io.dicut.topology.internal.result.Results;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Topics of payments as people have them: each is read rightly, or says what settles it. */
class PaymentTopicsTest {
  private static final int PAYMENTS = 24;

  /** Every pair of ends comes twice, and the amounts add up to 300. */
  private static String payment(int at, String more) {
    return "{'payer':'u%c','payee':'v%c','amount':%d,'ref':'R-%d'%s}"
        .formatted('a' + at % 3, 'a' + at % 4, at + 1, at, more);
  }

  private static DicutTestKit kit(int partitions, String... settings) {
    Map<String, String> properties = new HashMap<>(Map.of("dicut.weight.column", "amount"));
    for (String setting : settings) {
      properties.put("dicut." + setting.split(" ", 2)[0], setting.split(" ", 2)[1]);
    }
    return DicutTestKit.create(properties, partitions);
  }

  private static RunResult run(IntFunction<String> key, String... settings) {
    DicutTestKit kit = kit(2, settings);
    IntStream.range(0, PAYMENTS)
        .forEach(at -> kit.record(bytes(key.apply(at)), bytes(payment(at, ",'status':'OK'"))));
    return kit.run();
  }

  private static byte[] bytes(String text) {
    return text == null ? null : text.replace('\'', '"').getBytes(UTF_8);
  }

  private static String said(RunResult result) {
    return Results.isCompleted(result)
        ? (result.getEdges()
                + " "
                + result.getTotalWeight()
                + " "
                + String.join(" ", result.getWarnings()))
            .strip()
        : result.getError();
  }

  @Test
  void paymentsThatReplaceEachOtherAreNamedAndNoAdviceLeadsToThat() {
    IntFunction<String> pair = at -> "u%c:v%c".formatted('a' + at % 3, 'a' + at % 4);
    IntFunction<String> payer = at -> "u%c".formatted('a' + at % 3);

    for (IntFunction<String> key :
        List.of(pair, payer, (IntFunction<String>) at -> "" + pair.apply(at).hashCode())) {
      assertThat(said(run(key))).contains("--identity record").doesNotContain("--identity pair");
    }
    assertThat(said(run(at -> null, "delete-when status=NEVER")))
        .contains("--id-field ref", "[collapsed-payments]");
    assertThat(said(run(pair, "identity record"))).isEqualTo("24 300.0");
    assertThat(said(run(pair, "id-field ref"))).isEqualTo("24 300.0");
    assertThat(said(run(pair, "identity key"))).isEqualTo("12 222.0");
    assertThat(said(run(pair, "ignore-warning collapsed-payments"))).isEqualTo("12 222.0");
  }

  @Test
  void theVersionsOfAPaymentAreNoSeparateEvents() {
    DicutTestKit kit = kit(1);
    for (int at = 0; at < 2 * PAYMENTS; at++) {
      kit.record(
          bytes("p" + at % PAYMENTS), bytes(payment(at % PAYMENTS, ",'event':'E-" + at + "'")));
    }
    assertThat(said(kit.run())).isEqualTo("24 300.0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"probe", "sweep"})
  void aRedeliveredPaymentCountsOnceUnderItsIdAndIsNamedWithoutIt(String algorithm) {
    Function<DicutTestKit, String> redeliver =
        kit -> {
          IntStream.range(0, PAYMENTS + 5)
              .forEach(at -> kit.record(null, bytes(payment(at % PAYMENTS, ""))));
          return said(kit.run());
        };
    assertThat(redeliver.apply(kit(5, "algorithm " + algorithm)))
        .startsWith("29 315.0")
        .contains("--id-field ref [repeated-ids]");
    assertThat(redeliver.apply(kit(5, "algorithm " + algorithm, "id-field ref")))
        .isEqualTo("24 300.0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"probe", "sweep"})
  void anIdThatDiffersBetweenPartitionsGivesOneAnswerInAnyOrderAndWarns(String algorithm) {
    List<String> rows =
        new ArrayList<>(
            List.of(
                "{'src':'a','dst':'b','amount':2,'id':1}",
                "{'src':'b','dst':'c','amount':2,'id':1}",
                "{'src':'c','dst':'d','amount':1,'id':1}"));
    Set<Object> answers = new HashSet<>();
    for (int turn = 0; turn < 2; turn++) {
      Collections.reverse(rows);
      DicutTestKit kit = kit(3, "algorithm " + algorithm, "id-field id");
      rows.forEach(row -> kit.record(null, bytes(row)));
      RunResult result = kit.run();
      assertThat(said(result)).startsWith("1 2.0").endsWith("[conflicting-ids]");
      answers.add(result.getLeadingSources());
    }
    assertThat(answers).hasSize(1);
  }

  @Test
  void aTombstoneFindsItsIdInItsKeyOrSaysThatItCannot() {
    for (String key : List.of("R-%d", "{'ref':'R-%d'}", "other%d", "{'pk':%d}")) {
      DicutTestKit kit = kit(1, "id-field ref");
      IntStream.range(0, 3)
          .forEach(at -> kit.record(bytes(key.formatted(at)), bytes(payment(at, ""))));

      assertThat(said(kit.record(bytes(key.formatted(1)), null).run()))
          .matches(key.contains("R-") ? "2 4.0" : "3 6.0 .*\\[unmatched-deletes]");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"probe", "sweep"})
  void aBadRecordFailsARunOnlyWhileItIsTheLastOfItsKey(String algorithm) {
    DicutTestKit kit = kit(1, "algorithm " + algorithm);
    kit.record(bytes("p0"), bytes(payment(0, ""))).record(bytes("p1"), bytes(payment(1, "")));
    kit.record(bytes("p2"), bytes("{'payer':'a','payee':'b','amount':null}"));

    assertThat(said(kit.run())).contains("offset 2: the weight is null");
    assertThat(said(kit.record(bytes("p2"), bytes(payment(2, ""))).run())).isEqualTo("3 6.0");
  }

  @Test
  void aWindowOnTheWrongClockIsNamed() {
    Instant now = Instant.now();
    BiFunction<DicutTestKit, Duration, String> snapshot =
        (kit, step) -> {
          IntStream.range(0, PAYMENTS)
              .forEach(
                  at ->
                      kit.record(
                          bytes("p" + at),
                          bytes(
                              payment(
                                  at,
                                  ",'seit':'2001-01-01','am':'"
                                      + now.minus(step.multipliedBy(at)).minusSeconds(60)
                                      + "'"))));
          return said(kit.run());
        };
    assertThat(snapshot.apply(kit(1, "window 24h"), Duration.ofHours(12)))
        .startsWith("24 300.0")
        .contains("--time-field am", "[wrong-clock]");
    assertThat(snapshot.apply(kit(1, "window 24h", "time-field am"), Duration.ofHours(12)))
        .isEqualTo("2 3.0");
    assertThat(snapshot.apply(kit(1, "window 24h"), Duration.ofMinutes(1))).isEqualTo("24 300.0");
  }

  @ParameterizedTest
  @CsvSource({"0.001, seconds", "1000, microseconds"})
  void timestampsInAnotherUnitAreNamed(double factor, String unit) {
    Instant stamp = Instant.ofEpochMilli((long) (factor * System.currentTimeMillis()));
    DicutTestKit kit =
        kit(1, "window 24h").record(new TestRecord<>(null, bytes(payment(0, "")), stamp));

    assertThat(said(kit.run())).contains("looks like " + unit, "[timestamp-unit]");
  }

  @Test
  void otherRecordsSettleTheOrderOfADate() {
    DicutTestKit kit = kit(2, "time-field am", "since 2026-04-01");

    assertThat(said(kit.record(null, bytes(payment(0, ",'am':'03/04/2026'"))).run()))
        .contains("--time-format day-first");
    assertThat(said(kit.record(null, bytes(payment(1, ",'am':'25/03/2026'"))).run()))
        .isEqualTo("1 1.0");
  }

  @Test
  void aFieldThatNoRowHasIsRefusedWithThoseThatTheyHave() {
    for (String setting :
        List.of(
            "where state!=FAILED", "reverse-when state=C", "id-field state", "time-field state")) {
      assertThat(said(run(at -> null, setting)))
          .contains("'state', but no row has that field", "payer, payee, amount, ref, status");
    }
    assertThat(said(run(at -> null, "where state!=FAILED", "ignore-warning missing-field")))
        .isEqualTo("24 300.0");
    assertThatThrownBy(() -> kit(1, "ignore-warning mising-field"))
        .hasMessageContaining("did you mean missing-field?");
  }

  @Test
  void aDecimalInBase64NeedsItsSchema() {
    String row = "{'payer':'a','payee':'b','amount':'%s'}";
    String schema =
        "{'schema':{'fields':[{'field':'amount','name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'2'}}]},'payload':%s}";
    DicutTestKit wrapped = kit(1);
    Stream.of("ABC1", "QRS4")
        .forEach(amount -> wrapped.record(null, bytes(schema.formatted(row.formatted(amount)))));

    assertThat(said(wrapped.run())).isEqualTo("2 " + (0x0010b5 / 100.0 + 0x4114b8 / 100.0));
    assertThat(said(kit(1).record(null, bytes(row.formatted("ABC1"))).run()))
        .contains("decimal.handling.mode");
  }
}
