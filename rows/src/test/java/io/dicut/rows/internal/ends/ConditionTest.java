package io.dicut.rows.internal.ends;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.rows.internal.amounts.DecimalMark;
import io.dicut.rows.internal.fields.FieldTree;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConditionTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      status=A,B            | B         | true
      status=A,B            | b         | false
      status!=A,B           | C         | true
      status!=A,B           | A         | false
      status!=A             | ``        | true
      status=               | ``        | true
      status!=              | ``        | false
      Af Bij = Bij          | Bij       | true
      name="Lee, Ann",'x=y' | Lee, Ann  | true
      name="Lee, Ann",'x=y' | x=y       | true
      name="a && b"         | a && b    | true
      name=O'Neil           | O'Neil    | true
      amount=10             | 10.00     | true
      amount=10.0           | 10        | true
      code=7                | 07        | false
      amount>0              | 0.01      | true
      amount>0              | -0.01     | false
      amount>0              | ``        | false
      amount<0              | ($5.00)   | true
      amount<=1234.5        | 1.234,50  | true
      amount<1234.5         | 1234.50   | false
      amount>=-1e3          | -1000     | true
      """)
  void aValueMeetsAConditionOrDoesNot(String condition, String value, boolean meets) {
    assertThat(Condition.parse(condition))
        .singleElement()
        .satisfies(
            parsed ->
                assertThat(parsed.isMetBy(FieldTree.holding(value), DecimalMark.AUTO))
                    .isEqualTo(meets));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "status",
        "=A",
        "a==b",
        "a=1,b=2",
        "a=1 AND b=2",
        "a<>b",
        "a>",
        "a>x",
        "at>2026-01-01",
        "a=\"b",
        "a=1 &&"
      })
  void whatCouldBeMisreadIsRefused(String condition) {
    assertThatThrownBy(() -> RowRules.of(RowOrigin.TOPIC, Map.of("where", condition)))
        .hasMessageContainingAll("where must be FIELD=A,B", "'" + condition + "'");
  }

  @Test
  void severalAreJoinedInOneSetting() {
    assertThat(Condition.parse("a=1,2 && b>3"))
        .extracting(Condition::field)
        .containsExactly("a", "b");
  }

  @Test
  void aWordIsNoNumberToCompare() {
    assertThatThrownBy(
            () ->
                Condition.parse("amount>5")
                    .get(0)
                    .isMetBy(FieldTree.holding("lots"), DecimalMark.AUTO))
        .hasMessageContainingAll("'amount>5'", "'lots' is not a number");
  }
}
