package io.dicut.rows.internal.doubts;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.warnings.internal.Warning;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SampleReviewTest {
  /** The first line is the header. Lines end in a semicolon, and cells in a space. */
  private static Sample sample(String table) {
    List<List<String>> lines =
        Stream.of(table.split("; "))
            .map(
                line ->
                    Stream.of(line.split(" ")).map(cell -> cell.equals("_") ? "" : cell).toList())
            .toList();
    return new Sample(RowOrigin.TOPIC, lines.get(0), lines.subList(1, lines.size()), true);
  }

  private static List<String> doubts(String table, String folding) {
    RowRules rules = RowRules.of(RowOrigin.TOPIC, Map.of(RowRules.FOLD_NAMES, folding));
    return SampleReview.of(sample(table), new EndColumns(0, 1), rules, false).doubts().stream()
        .map(Warning::print)
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          src dst; 192.0.2.1:50001 192.0.2.2:80; 192.0.2.2:50002 192.0.2.1:80 | hosts
          src dst; 192.0.2.1 192.0.2.2; ::ffff:192.0.2.2 192.0.2.1           | hosts
          src dst; 2001:db8::1 2001:db8::2; 2001:0db8:0:0:0:0:0:2 2001:db8::1 | hosts
          src dst; Ann@x.org bo@x.org; bo@x.org ann@x.org                    | all
          """)
  void twoSpellingsOfANameGetTheFoldingThatEndsTheDoubt(String table, String folding) {
    assertThat(doubts(table, "none"))
        .singleElement()
        .asString()
        .contains("--fold-names " + folding);
    assertThat(doubts(table, folding)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          src dst; a b; b NULL; c a                 | placeholder-name
          src dst; 1.23457E+15 b; b c               | rounded-ids
          src dst; a b,c; b c; c a                  | list-as-name
          user_id item_id; 1 2; 2 1; 3 1            | mixed-id-spaces
          src dst; 1.0 2; 2.0 3; 3.0 1              | write both alike
          """)
  void aNameThatIsNoVertexIsDoubted(String table, String doubt) {
    assertThat(doubts(table, "none")).anyMatch(text -> text.contains(doubt));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "src dst; 192.0.2.1:80 192.0.2.1:81; 192.0.2.1:81 192.0.2.1:80",
        "src dst; acct:1 acct:2; acct:3 acct:4",
        "src dst; US NA; NA DE; DE US"
      })
  void namesThatMayWellDifferRaiseNoDoubt(String table) {
    assertThat(doubts(table, "none")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          who cc.1 cc.2; a b c; b a _; c a _         | --each cc --source-field who --target-field cc
          1.from 1.to 2.from 2.to; a b b c; c a _ _  | --each . --source-field from --target-field to
          link.1 link.2; a b; b c; c a               | --source-field link.1 --target-field link.2
          payer payee tags.1 tags.2; a b a b; b a a _ | --source-field payer --target-field payee
          """)
  void adviceNeverPassesOverTheItemsOfAList(String table, String flags) {
    assertThat(EndReview.suggestion(sample(table))).endsWith("most likely " + flags);
  }
}
