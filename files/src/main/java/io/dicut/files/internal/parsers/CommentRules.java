package io.dicut.files.internal.parsers;

import io.dicut.files.internal.bytes.TextBytes;
import io.dicut.rows.internal.doubts.NameReview;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import org.jspecify.annotations.Nullable;

/**
 * Tells comment lines from edges whose source starts with the same mark.
 *
 * @param always the marks that start a comment, whatever follows
 * @param doubted the marks that start a comment unless a name seems to follow
 * @param inNames those of the doubted marks that names in this file are known to start with
 */
public record CommentRules(String always, String doubted, String inNames) {

  private static final CommentRules USUAL = new CommentRules("", "#%", "");

  /** What the start of a line says about it. */
  public enum Verdict {
    DATA,
    COMMENT,
    /** A word follows the mark at once, as in {@code #java}. */
    DOUBT
  }

  public static CommentRules of(@Nullable String flag) {
    if (flag == null) {
      return USUAL;
    }
    if (!flag.chars().allMatch(mark -> mark > ' ' && mark < 0x7f)) {
      throw new InvalidInputException(
          "--comments takes ASCII characters or none, not " + Text.quote(flag));
    }
    return new CommentRules(flag.equals("none") ? "" : flag, "", "");
  }

  public CommentRules withNamesStarting(String marks) {
    return new CommentRules(always, doubted, marks);
  }

  /** Tells whether a line that starts with this byte needs {@link #classify}. */
  boolean mayStart(int first) {
    return always.indexOf(first) >= 0
        || doubted.indexOf(first) >= 0
        || (first == '/' && !doubted.isEmpty());
  }

  public Verdict classify(byte[] text, int at) {
    byte mark = text[at];
    if (always.indexOf(mark) >= 0) {
      return Verdict.COMMENT;
    }
    if (!mayStart(mark)) {
      return Verdict.DATA;
    }
    byte next = text[at + 1];
    if (mark == '/') {
      return next == '/' && text[at + 2] >= 0 && text[at + 2] <= ' '
          ? Verdict.COMMENT
          : Verdict.DATA;
    }
    if (next >= 0 && next != '_' && !Character.isLetterOrDigit(next)) {
      return Verdict.COMMENT;
    }
    boolean name =
        inNames.indexOf(mark) >= 0
            || (mark == '%' ? isPercentEscape(text, at) : isCellError(text, at));
    return name ? Verdict.DATA : Verdict.DOUBT;
  }

  private static boolean isCellError(byte[] text, int at) {
    String start = TextBytes.string(text, at, TextBytes.lineEnd(text, at));
    return NameReview.CELL_ERRORS.stream().anyMatch(start::startsWith);
  }

  /** Takes {@code %22}, {@code %C5} and {@code %c3%85} for escapes, but not {@code %date}. */
  private static boolean isPercentEscape(byte[] text, int at) {
    byte high = text[at + 1];
    if (Character.digit(high, 16) < 2 || Character.digit(text[at + 2], 16) < 0) {
      return false;
    }
    boolean lowerCase = high >= 'a' || (high >= 'A' && text[at + 2] >= 'a');
    return !lowerCase || text[at + 3] == '%';
  }
}
