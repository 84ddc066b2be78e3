package io.dicut.topology.internal.result;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.rows.internal.warnings.InputWarning;
import io.dicut.sketch.internal.run.SketchWarning;
import org.junit.jupiter.api.Test;

class WarningCodesTest {
  @Test
  void theCodeOfEveryModulesWarningIsReadBack() {
    String sentence = "the field [a] holds [b]";

    assertThat(SketchWarning.codeOf(InputWarning.BAD_RECORDS.text(sentence)))
        .isEqualTo("bad-records");
    assertThat(SketchWarning.codeOf(SketchWarning.POOR_CUT.text(sentence))).isEqualTo("poor-cut");
    assertThat(SketchWarning.codeOf(RunWarning.RESULT_UNREAD.text(sentence)))
        .isEqualTo("result-unread");
  }

  @Test
  void aWarningOfAnEarlierReleaseIsItsOwnKind() {
    assertThat(SketchWarning.codeOf("the field [a] is odd")).isEqualTo("the field [a] is odd");
  }
}
