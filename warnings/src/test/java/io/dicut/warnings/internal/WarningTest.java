package io.dicut.warnings.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WarningTest {
  @Test
  void aWarningIsPrintedWithItsCodeIfItHasOne() {
    assertThat(WarningCode.BASE64_END.warning("odd").print()).isEqualTo("odd [base64-end]");
    assertThat(Warning.note("odd").print()).isEqualTo("odd");
    assertThat(Warning.refusal("odd").print()).isEqualTo("odd");
  }

  @Test
  void everyCodeIsInKebabCaseAndIsReadBack() {
    for (WarningCode code : WarningCode.values()) {
      assertThat(code.label()).matches("[a-z0-9]+(-[a-z0-9]+)*");
      assertThat(Warning.codeOfPrinted(code.warning("the field [a] holds [b]").print()))
          .contains(code);
    }
  }

  @Test
  void aWarningOfAnotherReleaseMayHaveNoKnownCode() {
    assertThat(Warning.labelOfPrinted("the field [a] is odd")).isEmpty();
    assertThat(Warning.labelOfPrinted("a row was odd [odd-row]")).contains("odd-row");
    assertThat(Warning.codeOfPrinted("a row was odd [odd-row]")).isEmpty();
  }
}
