package io.dicut.rows.internal.ends;

import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.Limits;
import io.dicut.rows.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A dotted path that the user gave. On a topic, one that starts with {@code key} is in the key. */
public record FieldPath(List<String> steps, boolean inKey) {
  /** Reads a path, or throws {@link IllegalArgumentException} with what is wrong with it. */
  public static FieldPath parse(String flag, String path, RowOrigin origin) {
    List<String> steps = List.of(path.split("\\.", -1));
    if (steps.contains("") || steps.size() > Limits.NESTING) {
      throw new IllegalArgumentException(
          flag
              + " "
              + Text.quote(path)
              + " is not a path of 1 to "
              + Limits.NESTING
              + " names with dots between them");
    }
    if (path.matches("(key\\.)?(0+|-[0-9]+|[0-9]{5,})")) {
      throw new IllegalArgumentException(
          flag + ": columns are numbered from 1 to " + Limits.POSITION);
    }
    return origin == RowOrigin.TOPIC && steps.get(0).equals("key")
        ? new FieldPath(rest(steps), true)
        : new FieldPath(steps, false);
  }

  /**
   * Returns the fields that this path may mean, the most literal first, and adds them to their
   * trees.
   *
   * @param prefix the path to the row inside the value, such as {@code payload.after}
   * @param orEnvelope whether a field that the row lacks may be one of the event around it, such as
   *     {@code source.ts_ms}
   */
  public List<Field> places(Field value, List<String> prefix, Field key, boolean orEnvelope) {
    if (inKey) {
      return steps.isEmpty()
          ? List.of(key)
          : List.of(key.add(steps), key.add("payload").add(steps));
    }
    // The user may write the full path, as in value.payload.after.src.
    List<String> inRow = without("value", steps);
    for (String step : prefix) {
      inRow = without(step.equals("before") ? "after" : step, inRow);
    }
    Field row = value.add(prefix);
    List<Field> places =
        new ArrayList<>(List.of(row.add(steps), row.add(inRow), row.add(String.join(".", inRow))));
    for (Field around = row.parent(); orEnvelope && around != null; around = around.parent()) {
      places.add(around.add(without("value", steps)));
    }
    return places.stream().distinct().toList();
  }

  /**
   * Returns what a sampled path is called while an item, counted from 0, takes the place of its
   * list. Returns null for a path in another item. The list of a whole value has an empty path.
   */
  public static @Nullable String ofItem(String path, String list, int item) {
    String inside = list.isEmpty() ? "" : list + ".";
    String own = inside + (item + 1);
    if (path.equals(own) || path.startsWith(own + ".")) {
      return path.equals(own) ? list : inside + path.substring(own.length() + 1);
    }
    return path.equals(list) || path.startsWith(inside) ? null : path;
  }

  /** Returns a path that is one step longer. */
  public static List<String> append(List<String> path, String step) {
    return Stream.concat(path.stream(), Stream.of(step)).toList();
  }

  private static List<String> without(String first, List<String> path) {
    return path.size() > 1 && path.get(0).equals(first) ? rest(path) : path;
  }

  private static List<String> rest(List<String> path) {
    return path.subList(1, path.size());
  }
}
