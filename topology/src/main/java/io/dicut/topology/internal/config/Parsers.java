package io.dicut.topology.internal.config;

import io.dicut.engine.internal.alerts.AlertKind;
import io.dicut.rows.internal.times.TimeRange;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Parses settings' values. The message of an exception says what was expected. */
final class Parsers {

  private static final Pattern TOPIC = Pattern.compile("(?!\\.{1,2}$)[a-zA-Z0-9._-]+");

  private static final Pattern LEVEL =
      Pattern.compile("([a-z-]+)=(off|\\d{1,30}(?:\\.\\d+)?(?:[eE]-?\\d{1,2})?)");

  private Parsers() {}

  static Function<String, Long> whole(long least, long most) {
    return text -> {
      try {
        long value = Long.parseLong(text.replace("_", ""));
        require(value >= least && value <= most, "");
        return value;
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("a whole number from " + least + " to " + most, e);
      }
    };
  }

  static Function<String, Integer> count(int least, int most) {
    return whole(least, most).andThen(Long::intValue);
  }

  static double fraction(String text) {
    try {
      double value = Double.parseDouble(text);
      require(value >= 0 && value <= 1, "");
      return value;
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("a number from 0 to 1", e);
    }
  }

  static String seed(String text) {
    try {
      return text.equals(Catalog.RANDOM_SEED) ? text : Long.toString(Long.parseLong(text));
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("a whole number or " + Catalog.RANDOM_SEED, e);
    }
  }

  static boolean bool(String text) {
    require(text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"), "true or false");
    return Boolean.parseBoolean(text);
  }

  static List<String> warningCodes(String text) {
    List<String> codes = Stream.of(text.split(",", -1)).map(String::strip).toList();
    require(
        codes.stream().allMatch(code -> code.matches("[a-z0-9][a-z0-9-]*")),
        "the code in brackets at the end of a warning");
    return codes;
  }

  /** Reads {@code KIND=X} or {@code KIND=off}, with commas between several. Off is infinite. */
  static Map<AlertKind, Double> alertLevels(String text) {
    String expected =
        "KIND=X or KIND=off, with a number above 0 for shift, fan-in, fan-out, block or volume";
    Map<AlertKind, Double> levels = new EnumMap<>(AlertKind.class);
    for (String item : text.split(",", -1)) {
      Matcher level = LEVEL.matcher(item.strip());
      if (item.strip().equals("off")) {
        AlertKind.SCORED.forEach(kind -> levels.put(kind, Double.POSITIVE_INFINITY));
        continue;
      }
      require(level.matches(), expected);
      AlertKind kind =
          AlertKind.ofLabel(level.group(1))
              .orElseThrow(() -> new IllegalArgumentException(expected));
      boolean isOff = level.group(2).equals("off");
      double value = isOff ? Double.POSITIVE_INFINITY : Double.parseDouble(level.group(2));
      require(value > 0 && (isOff || kind != AlertKind.THRESHOLD), expected);
      levels.put(kind, value);
    }
    return levels;
  }

  static String webAddress(String text) {
    require(text.matches("https?://[^\\s<>|#]{1,1000}"), "an http or https address with no #");
    return text;
  }

  /** Reads a duration, or {@code off} as zero. */
  static Duration period(String text) {
    return text.equals("off") ? Duration.ZERO : TimeRange.parseDuration(text);
  }

  static Function<String, String> topicName(int longest) {
    return text -> {
      require(
          text.length() <= longest && TOPIC.matcher(text).matches(),
          "at most " + longest + " letters, digits, dots, dashes or underscores");
      return text;
    };
  }

  /** Accepts one topic, or several with commas between them. */
  static Function<String, String> topicNames(int longest) {
    return text -> {
      List<String> names = EdgeTopics.split(text).stream().map(topicName(longest)).toList();
      require(
          names.size() <= EdgeTopics.MOST && Set.copyOf(names).size() == names.size(),
          "at most " + EdgeTopics.MOST + " different topics");
      return text;
    };
  }

  static String text(String text) {
    require(!text.isEmpty() && text.length() <= 4096, "from 1 to 4096 characters");
    return text;
  }

  static <E extends Enum<E>> Function<String, E> choice(E[] values) {
    List<String> labels = labels(values);
    return text -> {
      int index = labels.indexOf(text.toLowerCase(Locale.ROOT));
      require(index >= 0, "one of " + String.join(", ", labels));
      return values[index];
    };
  }

  static <E extends Enum<E>> List<String> labels(E[] values) {
    return Arrays.stream(values)
        .map(value -> value.name().toLowerCase(Locale.ROOT).replace('_', '-'))
        .toList();
  }

  private static void require(boolean holds, String expected) {
    if (!holds) {
      throw new IllegalArgumentException(expected);
    }
  }
}
