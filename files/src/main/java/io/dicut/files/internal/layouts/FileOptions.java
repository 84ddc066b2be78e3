package io.dicut.files.internal.layouts;

import io.dicut.rows.internal.ends.ExcludedVertices;
import io.dicut.rows.internal.ends.ExclusionFile;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.text.Text;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.sketch.InvalidInputException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How to read a graph file. What is null is detected. */
public record FileOptions(
    RowRules rules,
    @Nullable Boolean header,
    @Nullable String delimiter,
    @Nullable String comments,
    boolean noQuotes,
    int skipLines,
    @Nullable String encoding,
    String format) {

  /** Reads options by the names of their flags, without the dashes. A moving window ends now. */
  public static FileOptions of(Map<String, ?> given) {
    Map<String, String> left = new TreeMap<>();
    given.forEach(
        (name, value) -> {
          String text =
              value instanceof Collection<?> items
                  ? items.stream()
                      .map(String::valueOf)
                      .collect(Collectors.joining(RowRules.joiner(name)))
                  : String.valueOf(value);
          String flag = name.replaceFirst("-column$", "-field");
          if (left.put(RowRules.FLAGS.contains(flag) ? flag : name, text) != null) {
            throw new InvalidInputException(
                Text.quote(name) + " is given under both of its spellings");
          }
        });
    FileOptions options;
    try {
      options =
          new FileOptions(
              rules(left),
              left.containsKey("header") ? isTrue(left, "header") : null,
              left.remove("delimiter"),
              left.remove("comments"),
              isTrue(left, "no-quotes"),
              count(left, "skip-lines"),
              left.remove("encoding"),
              Objects.requireNonNullElse(left.remove("file-format"), "auto")
                  .toLowerCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(String.valueOf(e.getMessage()), e);
    }
    if (!left.isEmpty()) {
      throw new InvalidInputException(
          "there is no file option " + Text.quote(left.keySet().iterator().next()));
    }
    return options;
  }

  public FileOptions withExcluded(ExcludedVertices vertices) {
    return new FileOptions(
        rules.withExcluded(vertices),
        header,
        delimiter,
        comments,
        noQuotes,
        skipLines,
        encoding,
        format);
  }

  /** Tells whether every line is an edge of its own, however often its ends repeat. */
  public boolean multiEdges() {
    return rules.identity(false) == Identity.RECORD;
  }

  private static RowRules rules(Map<String, String> left) {
    Map<String, String> flags = new TreeMap<>();
    for (String flag : RowRules.FLAGS) {
      if (left.containsKey(flag) && !flag.equals(RowRules.IDENTITY)) {
        flags.put(flag, left.remove(flag));
      }
    }
    boolean everyLine = isTrue(left, "multi-edges") || flags.containsKey(RowRules.WEIGHT);
    if (!flags.containsKey(RowRules.ID)) {
      flags.put(RowRules.IDENTITY, (everyLine ? Identity.RECORD : Identity.PAIR).name());
      if (everyLine && flags.containsKey(RowRules.DELETE_WHEN)) {
        throw new InvalidInputException(
            "with --multi-edges or --weight-column every line counts, so --delete-when needs --id-column to say which line is deleted");
      }
    }
    TimeRange window =
        TimeRange.of(
            RowRules.parseFlag(left, "window", TimeRange::parseDuration),
            RowRules.parseFlag(left, "since", TimeRange::parseInstant),
            RowRules.parseFlag(left, "until", TimeRange::parseInstant),
            Instant.now());
    left.keySet().removeAll(List.of("window", "since", "until"));
    if (!window.isAll() && !flags.containsKey(RowRules.TIME)) {
      throw new InvalidInputException(
          "a file's rows have no timestamps, so --window, --since and --until need --time-column");
    }
    RowRules rules = RowRules.of(RowOrigin.FILE, flags).withWindow(window);
    String list = left.remove(ExclusionFile.FLAG);
    return list == null ? rules : rules.withExcluded(ExclusionFile.read(list, rules.folding()));
  }

  private static boolean isTrue(Map<String, String> left, String name) {
    String value = Objects.requireNonNullElse(left.remove(name), "false");
    if (!value.equals("true") && !value.equals("false")) {
      throw new InvalidInputException(name + " must be true or false, not " + Text.quote(value));
    }
    return value.equals("true");
  }

  private static int count(Map<String, String> left, String name) {
    String value = Objects.requireNonNullElse(left.remove(name), "0");
    if (!value.matches("[0-9]{1,9}")) {
      throw new InvalidInputException(
          "--" + name + " must be at least 0, not " + Text.quote(value));
    }
    return Integer.parseInt(value);
  }
}
