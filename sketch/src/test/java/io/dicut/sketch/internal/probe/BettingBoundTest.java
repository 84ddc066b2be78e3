package io.dicut.sketch.internal.probe;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BettingBoundTest {
  /** The last mean is the hard one: most short runs never see a score of 0. */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.5, 0.97})
  void holdsEvenForOneWhoStopsWhenAhead(double mean) {
    Random random = new Random(1);
    int fooled = 0;
    for (int trial = 0; trial < 500; trial++) {
      BettingBound betting = new BettingBound(100, 50, 0.1);
      boolean wrong = false;
      for (int count = 1; count <= 100 && !wrong; count++) {
        betting.add(random.nextDouble() < mean ? 1 : 0, 0);
        wrong = count % 5 == 0 && betting.lowerBound(0) > mean;
      }
      fooled += wrong ? 1 : 0;
    }
    assertThat(fooled).isBetween(1, 65);
  }

  @Test
  void isAsTightAsHoeffdingOnFairCoinsAndDoesNotOverflow() {
    BettingBound betting = new BettingBound(200_000, 200_000, 0.025);
    for (int count = 0; count < 200_000; count++) {
      betting.add(count % 2, 0);
    }
    double hoeffding = Math.sqrt(Math.log(40) / 400_000);
    assertThat(0.5 - betting.lowerBound(0)).isBetween(0.95 * hoeffding, 1.05 * hoeffding);
  }

  @Test
  void saysNothingNewWithoutScores() {
    assertThat(new BettingBound(0, 1, 0.025).lowerBound(-1)).isEqualTo(-1);
  }
}
