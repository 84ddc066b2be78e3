package io.dicut.sketch.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.sketch.Algorithm;
import io.dicut.sketch.EdgeSource;
import io.dicut.sketch.Estimator;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Options;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class IgnoredWarningsTest {
  private static final String OWN = "a row was odd [odd-row]";
  private static final String QUOTING = "a vertex is named x [odd-row] or the like [odd-name]";

  private static final EdgeSource EMPTY_WITH_DOUBTS =
      new EdgeSource() {
        @Override
        public void replay(Sink sink) {}

        @Override
        public List<String> warnings() {
          return List.of(OWN, QUOTING);
        }
      };

  @ParameterizedTest
  @EnumSource(Algorithm.class)
  void onlyWarningsThatEndWithAnIgnoredCodeAreLeftOut(Algorithm algorithm) {
    Options.Builder options = Options.builder().algorithm(algorithm);
    assertThat(Estimator.estimate(EMPTY_WITH_DOUBTS, options.build()).warnings())
        .containsExactly(
            "the graph has no edges, so the figures say nothing [empty-graph]", OWN, QUOTING);

    options.ignoreWarnings("empty-graph", "odd-row", "name", "odd-row");
    assertThat(Estimator.estimate(EMPTY_WITH_DOUBTS, options.build()).warnings())
        .containsExactly(QUOTING);
  }

  @Test
  void aCodeWithItsBracketsIsRefused() {
    assertThatThrownBy(() -> Options.builder().ignoreWarnings("[empty-graph]"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("'[empty-graph]'");
  }
}
