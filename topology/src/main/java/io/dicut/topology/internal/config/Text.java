package io.dicut.topology.internal.config;

/** Keeps users' text from acting on a terminal or forging a log line. */
public final class Text {
  private static final int LONGEST_QUOTE = 80;

  private Text() {}

  public static String quote(String text) {
    return "'" + printable(shorten(text, LONGEST_QUOTE)) + "'";
  }

  public static String shorten(String text, int most) {
    return text.length() > most ? text.substring(0, most) + "..." : text;
  }

  /** Replaces control characters, and the invisible ones that reorder text, with escapes. */
  public static String printable(String text) {
    StringBuilder out = new StringBuilder();
    for (int at = 0; at < text.length(); at++) {
      char next = text.charAt(at);
      if (Character.isISOControl(next) || Character.getType(next) == Character.FORMAT) {
        out.append(String.format("\\u%04x", (int) next));
      } else {
        out.append(next);
      }
    }
    return out.toString();
  }
}
