package io.dicut.app.report;

import java.util.regex.Pattern;

/** Escapes text for CSV, so that a spreadsheet shows it and never runs it as a formula. */
public final class Csv {
  private static final Pattern FORMULA = Pattern.compile("'*[=+\\-@\\t\\r].*", Pattern.DOTALL);
  private static final Pattern NUMBER = Pattern.compile("[+-]?\\d+(\\.\\d+)?");
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]|^ | $");

  private Csv() {}

  /** Puts an apostrophe before a formula, and before text that looks like an escaped one. */
  public static String text(String text) {
    if (isPlain(text)) {
      return text;
    }
    boolean runs = FORMULA.matcher(text).matches() && !NUMBER.matcher(text).matches();
    String safe = runs ? "'" + text : text;
    return NEEDS_QUOTES.matcher(safe).find() ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }

  /** A fast path. The patterns would take most of the time of writing a large cut. */
  private static boolean isPlain(String text) {
    for (int at = 0; at < text.length(); at++) {
      char next = text.charAt(at);
      if (!Character.isLetterOrDigit(next) && (at == 0 || "-_.:/@".indexOf(next) < 0)) {
        return false;
      }
    }
    return true;
  }
}
