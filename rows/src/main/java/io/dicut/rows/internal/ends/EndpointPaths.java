package io.dicut.rows.internal.ends;

import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.Limits;
import io.dicut.rows.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the user's choice of fields, or the lack of one, into the places to look at. */
public final class EndpointPaths {
  private static final String KEY = "key";
  private static final List<Names> USUAL = usualNames();

  private record Names(String source, String target) {}

  private final @Nullable List<String> source;
  private final @Nullable List<String> target;

  public EndpointPaths(@Nullable String sourceField, @Nullable String targetField) {
    source = sourceField == null ? null : split("--source-field", sourceField);
    target = targetField == null ? null : split("--target-field", targetField);
    if (source != null && source.equals(target)) {
      throw new IllegalArgumentException("--source-field and --target-field name the same field");
    }
  }

  private static List<Names> usualNames() {
    List<Names> stems =
        List.of(
            new Names("source", "target"),
            new Names("src", "dst"),
            new Names("from", "to"),
            new Names("source", "destination"),
            new Names("src", "dest"));
    List<Names> names = new ArrayList<>(stems);
    names.add(new Names("1", "2"));
    for (String suffix : List.of("", "_id", "Id")) {
      for (Names stem : stems) {
        String source = stem.source() + suffix;
        String target = stem.target() + suffix;
        names.add(new Names(source, target));
        names.add(new Names(capitalized(source), capitalized(target)));
        names.add(new Names(source.toUpperCase(Locale.ROOT), target.toUpperCase(Locale.ROOT)));
      }
    }
    return names.stream().distinct().toList();
  }

  private static String capitalized(String name) {
    return Character.toUpperCase(name.charAt(0)) + name.substring(1);
  }

  private static List<String> split(String flag, String path) {
    List<String> names = List.of(path.split("\\.", -1));
    if (names.contains("") || names.size() > Limits.NESTING) {
      throw new IllegalArgumentException(
          flag
              + " '"
              + Text.excerpt(path)
              + "' is not a path of 1 to "
              + Limits.NESTING
              + " names with dots between them");
    }
    if (path.matches("(key\\.)?(0+|-[0-9]+|[0-9]{5,})")) {
      throw new IllegalArgumentException(
          flag + ": columns are numbered from 1 to " + Limits.POSITION);
    }
    return names;
  }

  private static boolean isInKey(@Nullable List<String> path) {
    return path != null && path.get(0).equals(KEY);
  }

  public boolean areChosen() {
    return source != null || target != null;
  }

  public boolean useKey() {
    return isInKey(source) || isInKey(target);
  }

  public boolean useKeyOnly() {
    return isInKey(source) && isInKey(target);
  }

  /**
   * Adds the places of one row to the trees, and returns them by priority.
   *
   * @param prefix the path to the row inside the value, such as {@code payload.after}
   */
  public EndCandidates row(Field value, List<String> prefix, Field key) {
    Set<Ends> candidates = new LinkedHashSet<>();
    for (Names usual : USUAL) {
      List<String> sourcePath = source != null ? source : List.of(usual.source());
      List<String> targetPath = target != null ? target : List.of(usual.target());
      for (Field from : places(sourcePath, value, prefix, key)) {
        for (Field to : places(targetPath, value, prefix, key)) {
          if (!from.equals(to)) {
            candidates.add(new Ends(from, to));
          }
        }
      }
    }
    return new EndCandidates(candidates);
  }

  /** The readings of a path, the most literal first. */
  private static List<Field> places(
      List<String> path, Field value, List<String> prefix, Field key) {
    if (isInKey(path)) {
      List<String> inKey = rest(path);
      return inKey.isEmpty()
          ? List.of(key)
          : List.of(key.add(inKey), key.add("payload").add(inKey));
    }
    // A user may spell out the way to the row, as in value.payload.after.src.
    List<String> inRow = without("value", path);
    for (String step : prefix) {
      inRow = without(step.equals("before") ? "after" : step, inRow);
    }
    Field row = value.add(prefix);
    return List.of(row.add(path), row.add(inRow), row.add(String.join(".", inRow)));
  }

  private static List<String> without(String first, List<String> path) {
    return path.size() > 1 && path.get(0).equals(first) ? rest(path) : path;
  }

  private static List<String> rest(List<String> path) {
    return path.subList(1, path.size());
  }
}
