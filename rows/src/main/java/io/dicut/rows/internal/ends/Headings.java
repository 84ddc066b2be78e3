package io.dicut.rows.internal.ends;

import io.dicut.rows.internal.fields.Field;
import java.util.List;

/** Tells a header among the rows of a topic, where any record may be the first line of a file. */
public final class Headings {
  private static final int LONGEST = 32;

  private Headings() {}

  /** Tells whether the two ends of a line of text hold the names of a source and a target. */
  public static boolean areHeadings(Ends ends) {
    // Every line is asked, so few may get as far as making strings.
    return isWords(ends.source())
        && isWords(ends.target())
        && EndNames.startsLikeASource(
            ends.source().bytes(), ends.source().offset(), ends.source().length())
        && EndNames.find(List.of(ends.source().text(), ends.target().text()))
            .filter(pair -> pair.source() == 0)
            .isPresent();
  }

  private static boolean isWords(Field field) {
    boolean words = field.length() <= LONGEST;
    for (int at = 0; words && at < field.length(); at++) {
      words = !Character.isDigit(field.bytes()[field.offset() + at]);
    }
    return words;
  }
}
