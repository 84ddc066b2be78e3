package io.dicut.rows.internal.ends;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The names that people give to the two ends of an edge, as headings and as paths of fields. */
public final class EndNames {
  // An end's name may combine a word below only with these nouns. So from_account names an end, but
  // valid_from and start_time do not.
  private static final List<String> NOUNS =
      words(
          "node vertex user account acct address addr airport station page article link edge name label index code host url key data payload id ids ip uid uuid wallet customer member person email phone number iban domain h");

  // Words for the source and, after the slash, for the target. If a row has several
  // pairs, the earliest in this list wins.
  private static final List<List<List<String>>> WORDS =
      Stream.of(
              "source src/target tgt trg dst dest destination sink",
              "from/to",
              "origin orig/destination dest target resp",
              "sender/receiver recipient",
              "payer/payee",
              "debtor/creditor",
              "caller/callee",
              "follower/followee followed following",
              "citing/cited",
              "parent/child",
              "start/end")
          .map(pair -> Stream.of(pair.split("/", -1)).map(EndNames::words).toList())
          .toList();
  private static final int COMMONEST = 2;
  // Only the first pairs identify a header record. Later words, such as parent and child,
  // could be the names of vertices.
  private static final int HEADING_WORDS = 8;
  private static final List<String> CLASSIC = List.of("source target", "src dst", "from to");
  private static final List<String> NUMBERED = words("node vertex id user");
  private static final int LONGEST = 64;

  /**
   * A column's name, split into the word for an end, that word's place in {@link #WORDS}, and the
   * nouns around it.
   */
  private record Role(int column, int priority, String word, String nouns) {
    /**
     * Ranks the columns of one end. An id ranks above a name, because two vertices may have the
     * same name.
     */
    int score() {
      return nouns.isEmpty() ? 3 : nouns.endsWith("id") ? 2 : 1;
    }
  }

  private EndNames() {}

  /** Finds a source and a target among the names of a row's columns. */
  public static Optional<EndColumns> find(List<String> names) {
    return all(names).stream().findFirst();
  }

  /** Returns every pair of columns that is named as a source and a target, the likeliest first. */
  public static List<EndColumns> all(List<String> names) {
    List<String> plain = new ArrayList<>();
    names.forEach(name -> plain.add(plain(name)));
    SortedMap<Long, EndColumns> ranked = new TreeMap<>();
    List<Role> targets = roles(plain, 1);
    for (Role source : roles(plain, 0)) {
      for (Role target : targets) {
        // In a wider row, plain "start" and "end" are probably times.
        // Neo4j's start with an underscore.
        boolean times =
            plain.get(source.column).equals("start")
                && names.size() > 2
                && !names.get(source.column).startsWith("_");
        if (source.priority == target.priority && !times) {
          ranked.put(
              (rank(source, target) << 32) + ranked.size(),
              new EndColumns(source.column, target.column));
        }
      }
    }
    List<EndColumns> pairs = new ArrayList<>(ranked.values());
    for (String noun : NUMBERED) {
      if (plain.contains(noun + 1) && plain.contains(noun + 2)) {
        pairs.add(new EndColumns(plain.indexOf(noun + 1), plain.indexOf(noun + 2)));
      }
    }
    return pairs;
  }

  private static long rank(Role source, Role target) {
    int classic = CLASSIC.indexOf(source.word + " " + target.word);
    boolean alike = source.nouns.equals(target.nouns);
    if (source.priority < COMMONEST
        && alike
        && (source.nouns.isEmpty() || source.nouns.equals("id"))) {
      return (source.nouns.isEmpty() ? 0L : 10L) + (classic < 0 ? CLASSIC.size() : classic);
    }
    return 100L * (source.priority + 1)
        + 10L * (6 - source.score() - target.score())
        + (alike ? 0 : 50);
  }

  /** Finds the likeliest column for one end, where the user has chosen the other. */
  static OptionalInt findOne(List<String> names, boolean source) {
    return roles(names.stream().map(EndNames::plain).toList(), source ? 0 : 1).stream()
        .sorted(Comparator.comparingInt((Role role) -> role.priority - WORDS.size() * role.score()))
        .mapToInt(Role::column)
        .findFirst();
  }

  /** Tells whether a heading could equally be the name of a vertex, as {@code node1} could. */
  public static boolean isWeak(String name) {
    return name.endsWith("1");
  }

  /** Tells whether a name is one of the commonest for the given end. */
  public static boolean suggests(String name, boolean source) {
    return roles(List.of(plain(name)), source ? 0 : 1).stream()
        .anyMatch(role -> role.priority < COMMONEST);
  }

  /** Tells, without allocating, whether text starts with a word for a source, in any case. */
  static boolean startsLikeASource(byte[] text, int from, int length) {
    for (int priority = 0; priority < HEADING_WORDS; priority++) {
      List<String> words = WORDS.get(priority).get(0);
      for (int word = 0; word < words.size(); word++) {
        if (DeleteMark.holds(text, from, from, from + length, words.get(word))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Tells whether a path names either end. */
  static boolean namesAnEnd(String path) {
    List<String> plain = List.of(plain(path));
    return !roles(plain, 0).isEmpty()
        || !roles(plain, 1).isEmpty()
        || NUMBERED.stream().anyMatch(noun -> plain.contains(noun + 1) || plain.contains(noun + 2));
  }

  /** Tells whether a field's name could be a step of a path that names an end. */
  static boolean mayLeadToAnEnd(String name) {
    return name.length() <= LONGEST && (areNouns(plain(name)) || namesAnEnd(name));
  }

  /** Tells whether two names differ only as a source does from a target, whatever their nouns. */
  public static boolean areTwins(String first, String second) {
    String one = plain(first);
    String other = plain(second);
    for (List<List<String>> pair : WORDS) {
      for (String source : pair.get(0)) {
        for (String target : pair.get(1)) {
          if (one.contains(source) && one.replaceFirst(source, target).equals(other)) {
            return true;
          }
        }
      }
    }
    return !one.isEmpty() && (one.equals(other) || other.equals(one + 1));
  }

  private static List<Role> roles(List<String> plain, int side) {
    List<Role> roles = new ArrayList<>();
    for (int column = 0; column < plain.size(); column++) {
      String name = plain.get(column);
      for (int priority = 0; priority < WORDS.size() && name.length() <= LONGEST; priority++) {
        for (String word : WORDS.get(priority).get(side)) {
          for (int at = name.indexOf(word); at >= 0; at = name.indexOf(word, at + 1)) {
            String before = name.substring(0, at);
            String after = name.substring(at + word.length());
            if (areNouns(before) && areNouns(after)) {
              roles.add(new Role(column, priority, word, before + after));
            }
          }
        }
      }
    }
    return roles;
  }

  private static boolean areNouns(String text) {
    for (String noun : NOUNS) {
      if (text.startsWith(noun) && areNouns(text.substring(noun.length()))) {
        return true;
      }
    }
    return text.isEmpty();
  }

  /** Keeps letters and digits, and drops an id space such as that of {@code :START_ID(Person)}. */
  public static String plain(String name) {
    StringBuilder plain = new StringBuilder();
    int space = name.endsWith(")") ? name.indexOf('(') : -1;
    for (char next :
        (space > 0 ? name.substring(0, space) : name).toLowerCase(Locale.ROOT).toCharArray()) {
      if (Character.isLetterOrDigit(next)) {
        plain.append(next);
      }
    }
    return plain.toString();
  }

  private static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }
}
