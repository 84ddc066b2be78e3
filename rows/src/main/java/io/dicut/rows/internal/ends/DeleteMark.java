package io.dicut.rows.internal.ends;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of field that can mark a row as deleted, recognised by their names. Every row is
 * checked, so that a forgotten {@code --delete-when} gets a warning.
 */
public enum DeleteMark {
  /** Such as {@code op_type}, where one letter is enough. */
  OPERATION,
  /** Such as {@code action}. A {@code type} of D is more likely a debit. */
  KIND,
  /** Such as {@code is_deleted}. */
  FLAG,
  /** Such as {@code deleted_at}. */
  TIME;

  private static final Pattern BETWEEN_WORDS = Pattern.compile("[^A-Za-z]+|(?<=[a-z])(?=[A-Z])");
  private static final Set<String> OPERATIONS =
      Set.of("op", "operation", "optype", "change", "dml", "cdc");
  private static final Set<String> KINDS =
      Set.of(
          "type", "action", "event", "kind", "method", "verb", "cmd", "command", "status", "state");
  private static final Set<String> FLAGS =
      Set.of("deleted", "delete", "removed", "tombstone", "isdeleted");
  private static final Set<String> TIME_WORDS = Set.of("at", "on", "time", "date", "ts");
  private static final List<String> ENDINGS =
      List.of("delete", "deleted", "remove", "removed", "unfollow", "unfollowed");
  private static final List<String> TRUTHS = List.of("true", "1", "t", "y", "yes");
  private static final int LONGEST = 64;

  public static @Nullable DeleteMark of(String name) {
    List<String> words =
        name.length() > LONGEST
            ? List.of()
            : BETWEEN_WORDS.splitAsStream(name).map(word -> word.toLowerCase(Locale.ROOT)).toList();
    if (!Collections.disjoint(words, FLAGS)) {
      return Collections.disjoint(words, TIME_WORDS) ? FLAG : TIME;
    }
    if (!Collections.disjoint(words, OPERATIONS)) {
      return OPERATION;
    }
    return Collections.disjoint(words, KINDS) ? null : KIND;
  }

  /** Tells whether a value of such a field says that its row is a delete. It allocates nothing. */
  public boolean saysDelete(byte[] text, int from, int to) {
    if (this == TIME) {
      return to - from > "false".length() && text[from] >= '1' && text[from] <= '9';
    }
    List<String> words = this == FLAG ? TRUTHS : ENDINGS;
    for (int at = 0; at < words.size(); at++) {
      String word = words.get(at);
      if ((this != FLAG || to - from == word.length())
          && holds(text, to - word.length(), from, to, word)) {
        return true;
      }
    }
    return this != FLAG
        && (holds(text, from, from, to, "delet")
            || (this == OPERATION && isLetterD(text, from, to)));
  }

  public boolean saysDelete(String value) {
    byte[] text = value.getBytes(UTF_8);
    return saysDelete(text, 0, text.length);
  }

  /** Matches D, and also -D as Flink writes it. */
  private static boolean isLetterD(byte[] text, int from, int to) {
    return (to - from == 1 || (to - from == 2 && text[from] == '-'))
        && holds(text, to - 1, from, to, "d");
  }

  /** Returns the {@code --delete-when} rule that matches this value of the field. */
  public DeleteRule rule(String field, String value) {
    return new DeleteRule(field, this == TIME ? DeleteRule.ANY : value);
  }

  /**
   * Tells whether the range holds a word at {@code start}, ignoring case. The word must be given in
   * lower case.
   */
  static boolean holds(byte[] text, int start, int from, int to, String word) {
    boolean holds = start >= from && start + word.length() <= to;
    for (int at = 0; holds && at < word.length(); at++) {
      holds = (text[start + at] | ' ') == word.charAt(at);
    }
    return holds;
  }
}
