package io.dicut.warnings.internal;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A note, warning or refusal. It becomes a string only where it is shown or stored.
 *
 * @param code what {@code --ignore-warning} calls it, or null if it cannot be ignored
 * @param text the cause and the remedy, without the code
 */
public record Warning(@Nullable WarningCode code, Level level, String text) {
  /** From this estimate up, nearly every vertex is only a source or only a target. */
  private static final double ONE_SIDED = 0.9;

  /** How serious it is. */
  public enum Level {
    /** The reading is not in doubt. The user is only told about it. */
    NOTE,
    /**
     * It goes in the result's warnings only if the estimate is near 1, as it is when the wrong
     * columns were chosen.
     */
    WARNING_IF_ONE_SIDED,
    /** It goes in the result's warnings. */
    WARNING,
    /** The sample shows that the reading is wrong, so the command fails. */
    REFUSAL
  }

  public static Warning note(String text) {
    return new Warning(null, Level.NOTE, text);
  }

  public static Warning refusal(String text) {
    return new Warning(null, Level.REFUSAL, text);
  }

  /**
   * Tells whether this belongs in the warnings of a result; with no result, give an estimate of 1.
   */
  public boolean warns(double estimate) {
    return level == Level.WARNING || (level == Level.WARNING_IF_ONE_SIDED && estimate >= ONE_SIDED);
  }

  /** Returns the text, then the code in brackets if there is one. */
  public String print() {
    return code == null ? text : text + " [" + code.label() + "]";
  }

  /** Returns the code of a warning that was read from a topic, if this release knows it. */
  public static Optional<WarningCode> codeOfPrinted(String printed) {
    return labelOfPrinted(printed).flatMap(WarningCode::ofLabel);
  }

  /** Returns the label that ends a warning. A user's own edge source may make up any label. */
  public static Optional<String> labelOfPrinted(String printed) {
    int start = printed.lastIndexOf(" [");
    return start >= 0 && printed.endsWith("]")
        ? Optional.of(printed.substring(start + 2, printed.length() - 1))
        : Optional.empty();
  }
}
