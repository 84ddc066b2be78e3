package io.dicut.topology.internal.config;

import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds the setting, flag or command that a mistyped word was meant to be. */
public final class Spelling {
  private Spelling() {}

  /** Returns the closest spelling of any setting, if it is at most {@code mostEdits} away. */
  static Optional<String> closest(
      String word, Function<Setting<?>, String> spelling, int mostEdits) {
    return closest(word, Catalog.all().stream().map(spelling), mostEdits);
  }

  public static Optional<String> closest(String word, Stream<String> candidates, int mostEdits) {
    return candidates
        .filter(known -> distance(word, known) <= mostEdits)
        .min(Comparator.comparingInt(known -> distance(word, known)));
  }

  private static int distance(String first, String second) {
    String from = first.toLowerCase(Locale.ROOT);
    String to = second.toLowerCase(Locale.ROOT);
    int[] row = new int[to.length() + 1];
    for (int column = 0; column < row.length; column++) {
      row[column] = column;
    }
    for (int line = 1; line <= from.length(); line++) {
      int diagonal = row[0];
      row[0] = line;
      for (int column = 1; column < row.length; column++) {
        int replaced = diagonal + (from.charAt(line - 1) == to.charAt(column - 1) ? 0 : 1);
        diagonal = row[column];
        row[column] = Math.min(replaced, Math.min(row[column], row[column - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
