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
  ALL,
  /** As for all, and a network address counts as its host, without a port. */
  HOSTS;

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
    if (this == BLANKS) {
      return folded.toString();
    }
    String caseless = Normalizer.normalize(folded, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    return this == HOSTS ? HostNames.of(caseless) : caseless;
  }

  /** Folds a field in place, if it holds a name. */
  public void fold(Field field) {
    if (this != NONE && field.isVertex()) {
      field.setName(fold(field.text()));
    }
  }
}
