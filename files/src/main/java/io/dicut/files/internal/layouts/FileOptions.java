package io.dicut.files.internal.layouts;

import io.dicut.rows.internal.amounts.DecimalMark;
import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.ends.Folding;
import io.dicut.rows.internal.ends.Origin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How to read a graph file. What is null is detected. */
public record FileOptions(
    @Nullable String sourceColumn,
    @Nullable String targetColumn,
    boolean multiEdges,
    @Nullable Boolean header,
    @Nullable String delimiter,
    @Nullable String comments,
    boolean noQuotes,
    int skipLines,
    @Nullable String encoding,
    String format,
    List<DeleteRule> deletes,
    Folding folding,
    @Nullable String weightColumn,
    DecimalMark mark) {

  /** Reads options by the names of their flags, without the dashes. */
  public static FileOptions of(Map<String, ?> given) {
    Map<String, String> left = new TreeMap<>();
    given.forEach((name, value) -> left.put(name, String.valueOf(value)));
    FileOptions options =
        new FileOptions(
            left.remove("source-column"),
            left.remove("target-column"),
            isTrue(left, "multi-edges") || left.containsKey("weight-column"),
            left.containsKey("header") ? isTrue(left, "header") : null,
            left.remove("delimiter"),
            left.remove("comments"),
            isTrue(left, "no-quotes"),
            count(left, "skip-lines"),
            left.remove("encoding"),
            Objects.requireNonNullElse(left.remove("file-format"), "auto").toLowerCase(Locale.ROOT),
            deletes(left.remove("delete-when")),
            choice(left, "fold-names", Folding.values()),
            left.remove("weight-column"),
            choice(left, "decimal-mark", DecimalMark.values()));
    if (options.multiEdges && !options.deletes.isEmpty()) {
      throw new InvalidInputException(
          "--delete-when cannot go with --multi-edges or --weight-column, where every line counts: a line would not say which of the repeats it deletes");
    }
    if (!left.isEmpty()) {
      throw new InvalidInputException(
          "there is no file option " + Text.quote(left.keySet().iterator().next()));
    }
    return options;
  }

  RowRules rules() {
    return new RowRules(
        Origin.FILE, sourceColumn, targetColumn, deletes, folding, weightColumn, mark);
  }

  private static List<DeleteRule> deletes(@Nullable String text) {
    try {
      return text == null ? List.of() : DeleteRule.parse(text);
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(
          "delete-when must be " + e.getMessage() + ", not " + Text.quote(String.valueOf(text)), e);
    }
  }

  /** The first of the values is the default. */
  private static <E extends Enum<E>> E choice(Map<String, String> left, String name, E[] values) {
    List<String> labels =
        Stream.of(values).map(value -> value.name().toLowerCase(Locale.ROOT)).toList();
    String text = Objects.requireNonNullElse(left.remove(name), labels.get(0));
    int at = labels.indexOf(text.toLowerCase(Locale.ROOT));
    if (at < 0) {
      throw new InvalidInputException(
          name + " must be one of " + String.join(", ", labels) + ", not " + Text.quote(text));
    }
    return values[at];
  }

  boolean choosesColumns() {
    return sourceColumn != null || targetColumn != null;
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
