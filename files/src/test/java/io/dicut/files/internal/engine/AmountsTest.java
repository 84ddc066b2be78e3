package io.dicut.files.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.pass.Weights;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AmountsTest {
  @TempDir Path folder;

  private List<Double> weights(String text, String... flags) throws IOException {
    List<Double> weights = new ArrayList<>();
    try (GraphFile file = Reading.open(Files.writeString(folder.resolve("graph"), text), flags)) {
      file.read(
          new KeyedEdgeSink((key, source, target, weight) -> weights.add(weight), key -> {}),
          share -> {});
    }
    return weights;
  }

  private static String payments(String... amounts) {
    return Stream.of(amounts)
        .map(amount -> "a,b,\"" + amount + "\"\n")
        .collect(Collectors.joining("", "from,to,amount\n", ""));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1234.5",
        "1,234.50",
        "1.234,50",
        "$1,234.50",
        "1.2345e3",
        "1234,5",
        "1 234,50 \u20ac",
        "CHF 1'234.50",
        "+1234.50 USD",
        "12345E-1"
      })
  void everySpellingOfAnAmountIsOneWeight(String amount) throws IOException {
    assertThat(weights(payments(amount, amount), "--weight-column", "amount"))
        .containsExactly(1234.5, 1234.5);
    assertThat(
            weights(
                "{\"from\":\"a\",\"to\":\"b\",\"sum\":\"" + amount + "\"}\n",
                "--weight-column",
                "sum"))
        .containsExactly(1234.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-5|negative",
        "($5.00)|negative",
        "''|missing",
        "n/a|not a number",
        "NaN|not a number",
        "1,2,3|not a number",
        "1.2.3|not a number",
        "1e400|1e100",
        "1,234|--decimal-mark"
      })
  void anUnsoundAmountIsABadLine(String amount, String cause) {
    assertThatThrownBy(() -> weights(payments("7", amount), "--weight-column", "amount"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("line 3", cause);
  }

  @Test
  void otherAmountsOrTheFlagSettleTheDecimalMark() throws IOException {
    assertThat(weights(payments("1,234", "5.50"), "--weight-column", "3"))
        .containsExactly(1234.0, 5.5);
    assertThat(weights(payments("1.234", "5,50"), "--weight-column", "3"))
        .containsExactly(1234.0, 5.5);
    assertThat(weights(payments("1,234"), "--weight-column", "3", "--decimal-mark", "comma"))
        .containsExactly(1.234);
    assertThatThrownBy(() -> weights(payments("1.234", "5,50", "5.50"), "--weight-column", "3"))
        .hasMessageContaining("--decimal-mark");
  }

  @Test
  void anAmountThatACommaHasSplitIsRefused() {
    assertThatThrownBy(
            () ->
                weights(
                    "from,to,amount\na,b,7.25\nb,c,1,234.50\nc,d,3\n", "--weight-column", "amount"))
        .hasMessageContaining("quotes");
  }

  @Test
  void tokenAmountsAndTheValuesOfNumberedFormatsAreWeights() throws IOException {
    assertThat(
            weights(
                payments(BigInteger.TWO.pow(255).toString(), "0x8" + "0".repeat(63)),
                "--weight-column",
                "amount"))
        .containsExactly(0x1p255, 0x1p255);
    assertThat(
            weights(
                "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 .5\n3 1 2e1\n",
                "--weight-column", "value"))
        .containsExactly(0.5, 0.5, 20.0, 20.0);
    assertThat(weights("p sp 3 2\na 1 2 4\na 2 3 9\n", "--weight-column", "value"))
        .containsExactly(4.0, 9.0);
  }

  @Test
  void weightsAreOfferedButNotTakenAndCurrenciesAreDoubted() throws IOException {
    assertThat(weights(payments("5"))).containsExactly(1.0);
    assertThat(Reading.of(payments("5")).notes()).contains("--weight-column amount");
    assertThat(Reading.of(payments("5"), "--weight-column", "amount").notes()).isEmpty();
    assertThat(Reading.of(payments("$5", "\u20ac5"), "--weight-column", "amount").warnings())
        .singleElement()
        .asString()
        .contains("currencies");
  }

  /** The two modules do not know each other, so each states the limits. */
  @Test
  void theReaderAdmitsJustTheWeightsThatTheSketchTakes() throws IOException {
    assertThat(weights(payments("" + Weights.LEAST, "" + Weights.MOST), "--weight-column", "3"))
        .containsExactly(Weights.LEAST, Weights.MOST);
    for (double past : new double[] {Math.nextDown(Weights.LEAST), Math.nextUp(Weights.MOST)}) {
      assertThatThrownBy(() -> weights(payments("7", "" + past), "--weight-column", "3"))
          .hasMessageContaining("1e100");
    }
  }
}
