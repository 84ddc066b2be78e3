package io.dicut.rows.internal.text;

import java.util.Collection;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Quotes users' text for messages, so that it cannot control a terminal or forge a log line. */
public final class Text {
  private static final int LONGEST_QUOTE = 80;
  private static final int LONGEST_EXCERPT = 160;

  private static final int MOST_LISTED = 30;

  private Text() {}

  /** Joins the names of fields, and shortens a long list. */
  public static String list(Collection<String> names) {
    return names.stream()
            .limit(MOST_LISTED)
            .map(name -> printable(shorten(name, LONGEST_QUOTE / 2)))
            .collect(Collectors.joining(", "))
        + (names.size() > MOST_LISTED ? " and " + (names.size() - MOST_LISTED) + " more" : "");
  }

  public static String quote(String text) {
    return "'" + printable(shorten(text, LONGEST_QUOTE)) + "'";
  }

  /** Shortens and escapes another program's message, so that it fits on one line. */
  public static String excerpt(@Nullable String text) {
    return printable(shorten(String.valueOf(text), LONGEST_EXCERPT));
  }

  public static String shorten(String text, int most) {
    return text.length() > most ? text.substring(0, most) + "..." : text;
  }

  /** Replaces control characters, and the invisible ones that reorder text, with escapes. */
  public static String printable(String text) {
    StringBuilder out = new StringBuilder();
    text.codePoints()
        .forEach(
            point -> {
              switch (Character.getType(point)) {
                case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR ->
                    out.append(String.format("\\u%04x", point));
                default -> out.appendCodePoint(point);
              }
            });
    return out.toString();
  }

  /** Quotes text where a POSIX shell would otherwise split or expand it. */
  public static String shellWord(String text) {
    return text.matches("[\\w@%+=:,./-]+")
        ? text
        : "'" + printable(text).replace("'", "'\\''") + "'";
  }
}
