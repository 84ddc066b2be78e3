package io.dicut.rows.internal.doubts;

import io.dicut.rows.internal.warnings.InputWarning;

/** A sign that an input may be misread. The text names the cause and what settles it. */
public record Doubt(Level level, String text) {
  /** An estimate from which no vertex can be on both sides of many edges. */
  private static final double ONE_SIDED = 0.9;

  /** What is done about a doubt. */
  public enum Level {
    /** The evidence settles it; the user is only told. */
    NOTE,
    /** It goes in the result's warnings, if the whole graph is as one-sided as the sample. */
    WARNING_IF_ONE_SIDED,
    /** It goes in the result's warnings. */
    WARNING,
    /** The evidence shows the reading wrong. */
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
