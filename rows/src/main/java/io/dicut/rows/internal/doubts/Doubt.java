package io.dicut.rows.internal.doubts;

import io.dicut.rows.internal.warnings.InputWarning;

/**
 * A note, warning or refusal about how an input is read. The text gives the cause and the remedy.
 */
public record Doubt(Level level, String text) {
  /** From this estimate up, nearly every vertex is only a source or only a target. */
  private static final double ONE_SIDED = 0.9;

  /** How serious a doubt is. */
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

  public static Doubt note(String text) {
    return new Doubt(Level.NOTE, text);
  }

  public static Doubt warning(InputWarning kind, String text) {
    return new Doubt(Level.WARNING, kind.text(text));
  }

  public static Doubt refusal(String text) {
    return new Doubt(Level.REFUSAL, text);
  }

  /**
   * Tells whether this belongs in the warnings of a result; with no result, give an estimate of 1.
   */
  public boolean warns(double estimate) {
    return level == Level.WARNING || (level == Level.WARNING_IF_ONE_SIDED && estimate >= ONE_SIDED);
  }

  /** Reports the rows that were read as edges though a field of theirs says "delete". */
  public static Doubt aboutDeletes(long rows, String flag) {
    return warning(
        InputWarning.UNREAD_DELETES,
        "rows with a field that looks like a delete were read as edges: "
            + rows
            + "; "
            + flag
            + " makes them deletes");
  }
}
