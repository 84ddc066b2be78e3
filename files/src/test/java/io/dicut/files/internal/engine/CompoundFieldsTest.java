package io.dicut.files.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompoundFieldsTest {
  private static final String ACCOUNTS =
      "from_bank,from_account,to_bank,to_account\n1,7,2,7\n2,7,1,8\n1,8,1,7\n2,8,2,7\n";

  @Test
  void aTemplateNamesColumnsByHeadingOrNumber() {
    List<String> edges = List.of("1/7>2/7", "2/7>1/8", "1/8>1/7", "2/8>2/7");
    assertThat(
            Reading.of(
                    ACCOUNTS,
                    "--source-column",
                    "{from_bank}/{from_account}",
                    "--target-column",
                    "{to_bank}/{to_account}")
                .edges())
        .isEqualTo(edges);
    assertThat(
            Reading.of(
                    ACCOUNTS.substring(ACCOUNTS.indexOf('\n') + 1),
                    "--source-column",
                    "{1}/{2}",
                    "--target-column",
                    "{3}/{4}")
                .edges())
        .isEqualTo(edges);
    assertThat(Reading.of(ACCOUNTS).notes())
        .contains("--source-column '{from_bank}/{from_account}'");
  }

  @Test
  void aColumnWithBracesInItsHeadingWins() {
    assertThat(
            Reading.of("a,{a},b{\nx,y,z\n", "--source-column", "{a}", "--target-column", "b{")
                .edges())
        .containsExactly("y>z");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          46082.5             | x        | --time-format excel
          639079632000000000  | x        | --time-format ticks
          2026030112          | x        | --time-format yyyyMMddHH
          19000000            | x        | name a field that holds times
          2026-03-01          | 12:00:00 | --time-column '{at} {more}'
          2026-03-01 12:00:00 | -0500    | --time-column '{at}{more}'
          """)
  void aMisreadTimeGetsItsRemedy(String time, String more, String remedy) {
    assertThat(
            Reading.of("src,dst,at,more\na,b," + time + "," + more + "\n", "--time-column", "at")
                .warnings())
        .singleElement()
        .asString()
        .contains(remedy);
  }

  @Test
  void aZeroTimeIsDoubtedOnlyWhereItCounts() {
    String rows = "src,dst,at\na,b,1772366400\nb,c,0\nc,a,1772366500\n";
    assertThat(Reading.of(rows, "--time-column", "at").warnings())
        .singleElement()
        .asString()
        .contains("--where 'at!=0'");
    assertThat(Reading.of(rows, "--time-column", "at", "--since", "2026-01-01").warnings())
        .isEmpty();
    assertThat(Reading.of(rows, "--time-column", "at", "--where", "at!=0").warnings()).isEmpty();
  }

  @Test
  void aColumnOfBase64IsJudgedAsAWhole() {
    assertThatThrownBy(
            () -> Reading.of("src,dst,w\na,b,Avne\nb,c,AMNQ\nc,a,J0I=\n", "--weight-column", "w"))
        .hasMessageContaining("decimal.handling.mode");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'sender':'a','copy':['b','c']};{'sender':'b','copy':['a']} | copy  | sender    | copy
          {'payer':'a','legs':[{'payee':'b'},{'payee':'c'}]};{'payer':'b','legs':[{'payee':'a'}]} | legs | payer | legs.payee
          {'batch':[{'src':'a','dst':'b'},{'src':'a','dst':'c'}]};{'batch':[{'src':'b','dst':'a'}]} | batch | batch.src | batch.dst
          """)
  void theAdviceForAListReadsAllItsItems(String lines, String each, String source, String target) {
    String text = lines.replace('\'', '"').replace(';', '\n');
    assertThatThrownBy(() -> Reading.of(text))
        .hasMessageContaining(
            "most likely --each %s --source-column %s --target-column %s", each, source, target);
    assertThat(
            Reading.of(text, "--each", each, "--source-column", source, "--target-column", target)
                .edges())
        .containsExactly("a>b", "a>c", "b>a");
  }

  @Test
  void aCellOrAWholeLineMayBeAList() {
    assertThat(Reading.of("from\tto\na\t[\"b\",\"c\"]\nb\t[]\n", "--each", "to").edges())
        .containsExactly("a>b", "a>c");
    assertThat(
            Reading.of(
                    "from\tlegs\na\t[{\"k\":1,\"n\":2},{\"k\":1,\"n\":3}]\n",
                    "--each",
                    "legs",
                    "--target-column",
                    "{legs.k}-{legs.n}")
                .edges())
        .containsExactly("a>1-2", "a>1-3");
    assertThat(Reading.of("[{\"src\":1,\"dst\":2},{\"src\":2,\"dst\":3}]\n", "--each", ".").edges())
        .containsExactly("1>2", "2>3");
  }

  @Test
  void whatIsNoListOrTooLongIsNamed() {
    assertThatThrownBy(() -> Reading.of("from,to\na,b\n", "--each", "to"))
        .hasMessageContainingAll("'to'", "holds no lists");
    assertThatThrownBy(() -> Reading.of("{\"from\":1,\"to\":2}", "--each", "to"))
        .hasMessageContainingAll("'to'", "list");
    assertThatThrownBy(
            () ->
                Reading.of(
                    "{\"from\":1,\"to\":[2]}\n{\"from\":1,\"to\":[" + "2,".repeat(10_000) + "3]}",
                    "--each",
                    "to"))
        .hasMessageContainingAll("line 2", "at most 10000");
  }

  @Test
  void aBadItemIsNamedOrSkippedAlone() {
    String line = "{\"from\":1,\"to\":[2,null,3]}";
    assertThatThrownBy(() -> Reading.of(line, "--each", "to"))
        .hasMessageContainingAll("item 2 of 'to'", "null");
    assertThat(Reading.of(line, "--each", "to", Reading.SKIP).edges())
        .containsExactly("1>2", "1>3");
  }

  @Test
  void aRowBesideTheListsIsNotLostInSilence() {
    assertThat(
            Reading.of(
                    "{\"rows\":[{\"src\":1,\"dst\":2}]}\n{\"src\":2,\"dst\":3}", "--each", "rows")
                .warnings())
        .singleElement()
        .asString()
        .contains("in place of the list 'rows'");
  }

  @Test
  void aFlowLogIsPointedToItsSecondWeight() {
    assertThat(
            Reading.of(
                    "src,dst,txbytes,rxbytes\n192.0.2.1,192.0.2.2,5,7\n",
                    "--weight-column",
                    "txbytes")
                .notes())
        .contains("--reverse-weight-column rxbytes");
  }

  @ParameterizedTest
  @CsvSource({"7, 7.0, 1", "EUR, eur, 1", "7, 07, 0", "1.1, 1.10, 0"})
  void twoSpellingsOfAGroupAreDoubted(String one, String other, int warnings) {
    assertThat(
            Reading.of("src,dst,g\na,b," + one + "\nb,c," + other + "\n", "--group-by", "g")
                .warnings())
        .hasSize(warnings)
        .allMatch(warning -> warning.contains("look like one group"));
  }
}
