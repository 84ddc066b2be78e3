package io.dicut.rows.internal.ends;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NamesTest {
  private static Template template(String text) {
    return Template.parse(new RowRules.Use(RowRules.Use.END, "--source-field", text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"{a}/{b}", "{a}//{b}", "{a}\\{b}", "x{a}%{b}/"})
  void differentValuesNeverJoinIntoOneName(String text) {
    List<String> letters = List.of("", "/", "\\", "%", "x");
    List<String> values =
        letters.stream()
            .flatMap(
                one ->
                    letters.stream()
                        .flatMap(two -> letters.stream().map(three -> one + two + three)))
            .filter(value -> !value.isEmpty())
            .distinct()
            .toList();
    Template template = template(text);
    assertThat(
            values.stream()
                .flatMap(a -> values.stream().map(b -> template.join(List.of(a, b))))
                .distinct()
                .count())
        .isEqualTo((long) values.size() * values.size());
  }

  @ParameterizedTest
  @ValueSource(strings = {"{a", "a}", "{}", "{a{b}}", "{a}{b}"})
  void anUnusableTemplateIsNamed(String text) {
    assertThatThrownBy(() -> template(text)).hasMessageContaining("--source-field '" + text + "'");
  }

  @ParameterizedTest
  @CsvSource({
    "192.0.2.1:443, 192.0.2.1", "::FFFF:192.0.2.1, 192.0.2.1", "[::ffff:192.0.2.1]:80, 192.0.2.1",
        "::ffff:c000:201, 192.0.2.1", "192.0.2.1.443, 192.0.2.1",
    "[2001:DB8:0:0:0:0:0:1]:80, 2001:db8::1", "2001:db8::1:80, 2001:db8::1:80",
        "0:0:0:0:0:0:0:1, ::1", "fe80:0::%eth0, fe80::%eth0",
        "Api.Example.org.:8443, api.example.org",
    "00:11:22:33:44:55, 00:11:22:33:44:55", "12:30, 12:30"
  })
  void anAddressCountsAsItsHost(String address, String host) {
    assertThat(NameFolding.HOSTS.fold(address)).isEqualTo(host);
    assertThat(NameFolding.HOSTS.fold(host)).isEqualTo(host);
  }
}
