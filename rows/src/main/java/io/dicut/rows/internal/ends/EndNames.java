package io.dicut.rows.internal.ends;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The names that people give to the two ends of an edge, in headers and in JSON. */
public final class EndNames {
  /** Two columns, from 0. */
  public record Pair(int source, int target) {}

  // Only these may join the words below: valid_from and start_time name no vertex.
  private static final Pattern NOUNS =
      Pattern.compile(
          "node|vertex|user|account|address|addr|airport|station|page|article|link|edge|name"
              + "|label|index|code|host|url|key|data|payload|id|ip");

  // In order of trust, for a file that has several. Each is the source's word, then the target's.
  private static final List<List<String>> WORDS =
      List.of(
          List.of("source src", "target tgt trg dst dest destination sink"),
          List.of("from", "to"),
          List.of("origin orig", "destination dest target"),
          List.of("sender", "receiver recipient"),
          List.of("payer", "payee"),
          List.of("caller", "callee"),
          List.of("follower", "followee followed"),
          List.of("citing", "cited"),
          List.of("parent", "child"),
          List.of("start", "end"));

  private static final List<String> NUMBERED = List.of("node", "vertex", "id", "user");

  private EndNames() {}

  /** Finds a source and a target among the names of columns. */
  public static Optional<Pair> find(List<String> names) {
    List<String> plain = names.stream().map(EndNames::plain).toList();
    List<String> words = plain.stream().map(EndNames::word).toList();
    for (List<String> pair : WORDS) {
      int source = best(plain, words, pair.get(0));
      int target = best(plain, words, pair.get(1));
      // Beside other columns, a bare start and end are more likely times.
      if (source >= 0 && target >= 0 && !(plain.get(source).equals("start") && names.size() > 2)) {
        return Optional.of(new Pair(source, target));
      }
    }
    for (String noun : NUMBERED) {
      if (plain.contains(noun + 1) && plain.contains(noun + 2)) {
        return Optional.of(new Pair(plain.indexOf(noun + 1), plain.indexOf(noun + 2)));
      }
    }
    return Optional.empty();
  }

  /** Tells whether a name could as well be a vertex, as {@code node1} could. */
  public static boolean isWeak(String name) {
    return name.endsWith("1");
  }

  /** Tells whether a name is one of the commonest for a source, or else for a target. */
  public static boolean suggests(String name, boolean source) {
    String word = word(plain(name));
    int side = source ? 0 : 1;
    return isAmong(word, WORDS.get(0).get(side)) || isAmong(word, WORDS.get(1).get(side));
  }

  /** Prefers an id to the other columns of one end, since names may be shared. */
  private static int best(List<String> plain, List<String> words, String choices) {
    int best = -1;
    int bestScore = 0;
    for (int column = 0; column < words.size(); column++) {
      String name = plain.get(column);
      int score = name.equals(words.get(column)) ? 3 : name.endsWith("id") ? 2 : 1;
      if (isAmong(words.get(column), choices) && score > bestScore) {
        best = column;
        bestScore = score;
      }
    }
    return best;
  }

  private static boolean isAmong(String word, String choices) {
    return (" " + choices + " ").contains(" " + word + " ");
  }

  private static String word(String plain) {
    return NOUNS.matcher(plain).replaceAll("");
  }

  private static String plain(String name) {
    StringBuilder plain = new StringBuilder();
    for (char next : name.toLowerCase(Locale.ROOT).toCharArray()) {
      if (Character.isLetterOrDigit(next)) {
        plain.append(next);
      }
    }
    return plain.toString();
  }
}
