package io.dicut.rows.internal.ends;

import io.dicut.rows.internal.fields.Field;
import java.util.List;

/**
 * Recognises a header line among a topic's records. Files are often piped to topics, so any record
 * could be one.
 */
public final class HeaderRecords {
  private static final int LONGEST = 32;

  private HeaderRecords() {}

  /** Tells whether the two ends of a line of text hold the names of a source and a target. */
  public static boolean areHeadings(Ends ends) {
    // This runs for every line, so cheap tests come before any that make strings.
    return ends.source().bytes()[ends.source().offset()] >= 'A'
        && isWords(ends.source())
        && isWords(ends.target())
        && EndNames.startsLikeASource(
            ends.source().bytes(), ends.source().offset(), ends.source().length())
        && EndNames.find(List.of(ends.source().text(), ends.target().text()))
            .filter(pair -> pair.source() == 0)
            .isPresent();
  }

  private static boolean isWords(Field field) {
    byte[] text = field.bytes();
    int end = field.offset() + field.length();
    boolean words = field.length() <= LONGEST;
    for (int at = field.offset(); words && at < end; at++) {
      words = text[at] < '0' || text[at] > '9';
    }
    return words;
  }
}
