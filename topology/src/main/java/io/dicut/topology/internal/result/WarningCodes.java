package io.dicut.topology.internal.result;

import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.Spelling;
import io.dicut.warnings.internal.WarningCode;
import java.util.List;
import java.util.stream.Stream;

/** Checks the codes that a user names. */
public final class WarningCodes {
  private WarningCodes() {}

  /**
   * Refuses an {@code --ignore-warning} that names no warning, and so would leave an alert firing.
   */
  public static void check(Settings settings) {
    for (String code : settings.find(Catalog.IGNORE_WARNING).orElse(List.of())) {
      if (WarningCode.ofLabel(code).isEmpty()) {
        throw new InvalidInputException(
            "no warning has the code "
                + Text.quote(code)
                + Spelling.closest(code, Stream.of(WarningCode.values()).map(WarningCode::label), 4)
                    .map(meant -> "; did you mean " + meant + "?")
                    .orElse("; a warning's code stands in brackets at its end"));
      }
    }
  }
}
