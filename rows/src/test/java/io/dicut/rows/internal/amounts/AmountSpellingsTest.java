package io.dicut.rows.internal.amounts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Base64;
import java.util.List;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AmountSpellingsTest {
  private static double read(String text) {
    return Amounts.signed(FieldTree.holding(text), DecimalMark.AUTO, () -> "it");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1 234,50 kr       | 1234.5
      kr. 1.234,50      | 1234.5
      1234.50 USDT      | 1234.5
      1234,50 z\u0142   | 1234.5
      R$ 1.234,50       | 1234.5
      Rs.1,23,450.00    | 123450
      1200\u5186        | 1200
      USD5              | 5
      100,-             | 100
      $-                | 0
      -                 | 0
      -$5.25            | -5.25
      $(5.25)           | -5.25
      5.25-             | -5.25
      \u22125           | -5
      00:32:26          | 1946
      32:26             | 1946
      1 days 00:00:01.5 | 86401.5
      PT32M26S          | 1946
      """)
  void aSpellingIsItsNumber(String text, double number) {
    assertThat(read(text)).isEqualTo(number);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.2k",
        "5 M",
        "3 bn",
        "2 Mio",
        "10 MB",
        "1.5\u4e07",
        "12.50 CR",
        "5%",
        "--5",
        "(5",
        "n/a"
      })
  void whatScalesANumberOrTurnsItIsNotDroppedAsAUnit(String text) {
    assertThatThrownBy(() -> read(text)).hasMessageContaining("is not a number");
  }

  @Property(seed = "7", tries = 3000)
  void aDecimalInBase64IsNotTakenForAnAmountWithAUnit(@ForAll @IntRange(min = 1) int cents) {
    String encoded =
        Base64.getEncoder().encodeToString(BigInteger.valueOf(cents % 8_000_000).toByteArray());
    // Digits alone, or after a real currency's code, cannot be told from what they seem.
    Assume.that(
        !encoded.matches("[A-Z]?[a-z]+|\\d+([eE]\\d+)?|0x.*|P\\d+[dD]|PT\\d.")
            && !Currencies.isCurrency(encoded.replaceAll("\\d", "")));
    assertThatThrownBy(() -> read(encoded)).hasMessageContaining("decimal.handling.mode");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e+300", "1e-300", "2.5e400", "1e-400", "1e5000", "1e-5000"})
  void aWeightPastTheLimitIsRefusedWithThatLimitHoweverItIsHeld(String number) {
    Field decimal = FieldTree.holding("");
    decimal.setDecimal(new BigDecimal(number));
    for (Field field : List.of(decimal, FieldTree.holding(number))) {
      assertThatThrownBy(() -> Amounts.of(field, DecimalMark.AUTO))
          .hasMessage("the weight is not 0, or from 1e-100 to 1e100");
    }
  }

  @Test
  void onlyAPlainNumberMayBeVeryLong() {
    assertThat(read("1.5" + "0".repeat(300))).isEqualTo(1.5);
    assertThat(read("0." + "0".repeat(300))).isZero();
    assertThatThrownBy(() -> read("$" + "1".repeat(300))).hasMessageContaining("200 characters");
  }
}
