package io.dicut.topology.internal.result;

import io.dicut.avro.RunResult;
import io.dicut.rows.internal.text.Text;
import io.dicut.rows.internal.warnings.InputWarning;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.run.SketchWarning;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The codes of every kind of warning, from all modules. */
public final class WarningCodes {
  private WarningCodes() {}

  public static List<String> all() {
    return Stream.of(
            Stream.of(InputWarning.values()).map(InputWarning::code),
            Stream.of(SketchWarning.values()).map(SketchWarning::code),
            Stream.of(RunWarning.values()).map(RunWarning::code))
        .flatMap(Function.identity())
        .toList();
  }

  /**
   * Refuses an {@code --ignore-warning} that names no warning, and so would leave an alert firing.
   */
  public static void check(Settings settings) {
    for (String code : ignored(settings)) {
      if (!all().contains(code)) {
        throw new InvalidInputException(
            "no warning has the code "
                + Text.quote(code)
                + Spelling.closest(code, all().stream(), 4)
                    .map(meant -> "; did you mean " + meant + "?")
                    .orElse("; a warning's code stands in brackets at its end"));
      }
    }
  }

  /** Takes the warnings that the settings ignore out of a result. */
  public static void dropIgnored(RunResult result, Settings settings) {
    result.setWarnings(
        new ArrayList<>(SketchWarning.without(result.getWarnings(), ignored(settings))));
  }

  private static List<String> ignored(Settings settings) {
    return settings.find(Catalog.IGNORE_WARNING).orElse(List.of());
  }
}
