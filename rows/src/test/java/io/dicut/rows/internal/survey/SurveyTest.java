package io.dicut.rows.internal.survey;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.warnings.internal.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The headings are in no language that the code knows. */
class SurveyTest {
  private static final EndColumns ENDS = new EndColumns(0, 1);

  /** Makes 60 payments, each with more cells by its number. */
  private static FieldSurvey survey(String headings, IntFunction<String> more, int copies) {
    Random random = new Random(5);
    List<List<String>> rows = new ArrayList<>();
    for (int at = 0; at < 60; at++) {
      String amount = 100 + random.nextInt(900) + ".25";
      rows.add(
          List.of(
              ("a"
                      + random.nextInt(9)
                      + ",b"
                      + random.nextInt(9)
                      + ","
                      + more.apply(at).replace("#", amount))
                  .split(",", -1)));
    }
    rows.addAll(List.copyOf(rows.subList(0, copies)));
    Sample sample =
        new Sample(RowOrigin.FILE, List.of(("van,naar," + headings).split(",")), rows, true);
    return FieldSurvey.of(
        sample, ENDS, RowRules.of(RowOrigin.FILE, Map.of("weight-field", "bedrag")), true);
  }

  private static List<String> texts(FieldSurvey survey, Warning.Level level) {
    return survey.doubts().stream()
        .filter(doubt -> doubt.level() == level)
        .map(Warning::print)
        .toList();
  }

  @Test
  void fieldsWithFewValuesAreSharedOutByWeightAndNamedInOneNote() {
    FieldSurvey survey =
        survey(
            "bedrag,Af Bij,datum,memo",
            at -> (at < 20 ? "6,Af" : "1,Bij") + ",2026-03-0" + (1 + at % 3) + ",tekst " + at,
            0);

    assertThat(survey.fields().shares()).containsOnlyKeys(3);
    assertThat(survey.fields().shares().get(3))
        .containsExactly(new UnusedFields.Share("Af", 0.75), new UnusedFields.Share("Bij", 0.25));
    assertThat(texts(survey, Warning.Level.NOTE))
        .singleElement()
        .asString()
        .contains("'Af Bij' (Af 75%, Bij 25%)", "'datum'")
        .doesNotContain("memo");
    assertThat(texts(survey, Warning.Level.WARNING)).isEmpty();
  }

  @Test
  void anIdThatRepeatsOnEqualRowsIsNamed() {
    for (IntFunction<String> id :
        List.<IntFunction<String>>of(
            at -> "#,X-" + at, at -> "#," + (5000 + 17 * at), at -> "#," + new UUID(at, at))) {
      assertThat(texts(survey("bedrag,kenmerk", id, 1), Warning.Level.WARNING))
          .singleElement()
          .asString()
          .contains("--id-column kenmerk", "[repeated-ids]");
      assertThat(texts(survey("bedrag,kenmerk", id, 0), Warning.Level.WARNING)).isEmpty();
    }
  }

  @Test
  void noOtherAmountOrCountIsAdvisedAsAnId() {
    Random random = new Random(2);
    assertThat(
            texts(
                survey("bedrag,saldo,bytes", at -> "#," + at + ".50," + random.nextInt(90_000), 10),
                Warning.Level.WARNING))
        .isEmpty();
  }

  @Test
  void currenciesAreKnownByTheirValues() {
    assertThat(
            texts(
                survey("bedrag,munt", at -> at % 2 == 0 ? "#,sek" : "#,USDT", 0),
                Warning.Level.WARNING))
        .singleElement()
        .asString()
        .contains("--where munt=sek", "[several-currencies]");
    assertThat(
            texts(
                survey("bedrag,land", at -> at % 2 == 0 ? "#,SWE" : "#,NLD", 0),
                Warning.Level.WARNING))
        .isEmpty();
  }

  @Test
  void anAmountThatWasConvertedIsInOneCurrency() {
    IntFunction<String> converted =
        at -> 100 + at + (at % 2 == 0 ? ",EUR," + (100 + at) : ",SEK," + (100 + at) / 10.0);
    assertThat(texts(survey("origineel,munt,bedrag", converted, 0), Warning.Level.WARNING))
        .isEmpty();
    assertThat(texts(survey("bedrag,munt,omgerekend", converted, 0), Warning.Level.WARNING))
        .hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "s!=FAILED, WARNING",
    "s!=CANCELLED, WARNING",
    "s!=REVERSED, NOTE",
    "'s!=Failed,CANCELED',",
    "s=OK,"
  })
  void aConditionThatJustMissesAValueIsDoubted(String condition, Warning.Level level) {
    Sample sample =
        new Sample(
            RowOrigin.FILE,
            List.of("s"),
            List.of(List.of("OK"), List.of("Failed"), List.of("CANCELED")),
            true);

    assertThat(
            new FlagFieldReview(sample, RowRules.of(RowOrigin.FILE, Map.of("where", condition)))
                .doubts())
        .extracting(Warning::level)
        .isEqualTo(level == null ? List.of() : List.of(level));
  }
}
