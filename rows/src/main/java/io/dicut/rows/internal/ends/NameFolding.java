package io.dicut.rows.internal.ends;

import io.dicut.rows.internal.fields.Field;
import java.text.Normalizer;
import java.util.Locale;

/** Which spellings of a name are one vertex. */
public enum NameFolding {
  /** Only the very same bytes. */
  NONE,
  /** Blanks of any kind are dropped around a name, and each run inside it is one space. */
  BLANKS,
  /** As for blanks, and neither case nor Unicode form counts. */
  ALL;

  public String fold(String name) {
    if (this == NONE) {
      return name;
    }
    StringBuilder folded = new StringBuilder();
    boolean gap = false;
    for (int at = 0; at < name.length(); at++) {
      char next = name.charAt(at);
      if (Character.isWhitespace(next) || Character.isSpaceChar(next)) {
        gap = !folded.isEmpty();
      } else if (next != '\u200b' && next != '\ufeff') {
        folded.append(gap ? " " : "").append(next);
        gap = false;
      }
    }
    return this == BLANKS
        ? folded.toString()
        : Normalizer.normalize(folded, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
  }

  /** Folds a field in place, if it holds a name. */
  public void fold(Field field) {
    if (this != NONE && field.isVertex()) {
      field.setName(fold(field.text()));
    }
  }
}
