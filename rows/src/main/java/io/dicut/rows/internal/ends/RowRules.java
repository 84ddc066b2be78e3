package io.dicut.rows.internal.ends;

import io.dicut.rows.internal.amounts.DecimalMark;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.PackedValues;
import io.dicut.rows.internal.text.Text;
import io.dicut.rows.internal.times.LocalZone;
import io.dicut.rows.internal.times.TimeFormat;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The user's options for reading the rows of a file or a topic. A field is named by a dotted path,
 * or by a column's number from 1.
 *
 * @param given the flags as the user wrote them, without their dashes
 * @param window the times that count. It applies to the time field if there is one, and otherwise
 *     to the records' timestamps.
 * @param filter a row is an edge only if it meets all of these conditions
 * @param reversal a row that meets all of these conditions runs from its target to its source
 * @param keyedIdentity the identity of a row that has a key
 * @param excluded a row with an end among these is treated as one that fails the filter
 */
public record RowRules(
    RowOrigin origin,
    Map<String, String> given,
    TimeRange window,
    List<Condition> filter,
    List<Condition> reversal,
    List<DeleteRule> deletes,
    TimeFormat timeFormat,
    NameFolding folding,
    DecimalMark decimalMark,
    Identity keyedIdentity,
    ExcludedVertices excluded) {
  public static final String SOURCE = "source-field";
  public static final String TARGET = "target-field";
  public static final String WEIGHT = "weight-field";
  public static final String REVERSE_WEIGHT = "reverse-weight-field";
  public static final String EACH = "each";
  public static final String ID = "id-field";
  public static final String TIME = "time-field";
  public static final String GROUP = "group-by";
  public static final String WHERE = "where";
  public static final String REVERSE_WHEN = "reverse-when";
  public static final String DELETE_WHEN = "delete-when";
  public static final String TIME_FORMAT = "time-format";
  public static final String TIME_ZONE = "time-zone";
  public static final String FOLD_NAMES = "fold-names";
  public static final String DECIMAL_MARK = "decimal-mark";
  public static final String IDENTITY = "identity";
  public static final String IGNORE_WARNING = "ignore-warning";

  /** The path that {@code --each} takes for a value that is itself the list. */
  public static final String WHOLE_VALUE = ".";

  /** The flags that make up the rules, without their dashes. */
  public static final List<String> FLAGS =
      List.of(
          SOURCE,
          TARGET,
          WEIGHT,
          REVERSE_WEIGHT,
          EACH,
          ID,
          TIME,
          GROUP,
          WHERE,
          REVERSE_WHEN,
          DELETE_WHEN,
          TIME_FORMAT,
          TIME_ZONE,
          FOLD_NAMES,
          DECIMAL_MARK,
          IDENTITY,
          IGNORE_WARNING);

  /** The flags that may be given more than once. */
  public static final List<String> REPEATABLE =
      List.of(WHERE, REVERSE_WHEN, DELETE_WHEN, IGNORE_WARNING);

  /** A field that a flag names, with what it is used as. */
  public record Use(String role, String flag, String path) {
    /** The role of the source and of the target. */
    public static final String END = "end";

    /** The role of a field inside a template. */
    public static final String PART = "part";

    public boolean isEnd() {
      return role.equals(END);
    }

    boolean takesTemplate() {
      return isEnd() || role.equals("id") || role.equals("time") || role.equals("group");
    }
  }

  private static RowRules parse(
      RowOrigin origin, Map<String, String> given, TimeRange window, ExcludedVertices excluded) {
    Identity chosen = choice(given, IDENTITY, Identity.choices());
    if (given.containsKey(ID) && chosen == Identity.PAIR) {
      throw new IllegalArgumentException(
          "--id-field and --identity pair both say which rows are one edge; leave out one");
    }
    for (String flag : List.of(TIME_FORMAT, TIME_ZONE)) {
      if (!given.containsKey(TIME) && given.containsKey(flag)) {
        throw new IllegalArgumentException("--" + flag + " needs --time-field");
      }
    }
    if (given.containsKey(REVERSE_WEIGHT) && !given.containsKey(WEIGHT)) {
      throw new IllegalArgumentException("--reverse-weight-field needs --weight-field");
    }
    String list = given.getOrDefault(EACH, WHOLE_VALUE);
    String id = given.get(ID);
    if (id != null
        && !list.equals(WHOLE_VALUE)
        && Template.pathsOf(new Use("id", ID, id)).stream()
            .noneMatch(path -> ("." + path + ".").contains("." + list + "."))) {
      throw new IllegalArgumentException(
          "--id-field "
              + Text.quote(id)
              + " reads nothing inside "
              + Text.quote(list)
              + ", so the items of a record would replace each other; name an item's own id, or join the record's with a field that tells its items apart, as in '{batch_id}:{items.line}'");
    }
    return new RowRules(
        origin,
        Collections.unmodifiableMap(given),
        window,
        parseFlag(given, WHERE, Condition::parse).orElse(List.of()),
        parseFlag(given, REVERSE_WHEN, Condition::parse).orElse(List.of()),
        parseFlag(given, DELETE_WHEN, DeleteRule::parse).orElse(List.of()),
        parseFlag(given, TIME_FORMAT, TimeFormat::parse)
            .orElse(TimeFormat.AUTO)
            .in(parseFlag(given, TIME_ZONE, LocalZone::parse).orElse(LocalZone.NONE)),
        choice(given, FOLD_NAMES, NameFolding.values()),
        choice(given, DECIMAL_MARK, DecimalMark.values()),
        given.containsKey(ID) ? Identity.FIELD : chosen,
        excluded);
  }

  /**
   * Reads the values of {@link #FLAGS}, and passes over any others.
   *
   * @throws IllegalArgumentException with a whole message, if one is unusable
   */
  public static RowRules of(RowOrigin origin, Map<String, String> flags) {
    Map<String, String> given = new TreeMap<>(flags);
    given.keySet().retainAll(FLAGS);
    return parse(origin, given, TimeRange.ALL, ExcludedVertices.NONE);
  }

  public static RowRules detected(RowOrigin origin) {
    return of(origin, Map.of());
  }

  /** Returns these rules with one flag changed, or left out if the value is null. */
  public RowRules with(String flag, @Nullable String value) {
    Map<String, String> changed = new TreeMap<>(given);
    changed.compute(flag, (name, old) -> value);
    return parse(origin, changed, window, excluded);
  }

  public RowRules withEnds(@Nullable String sourcePath, @Nullable String targetPath) {
    return with(SOURCE, sourcePath).with(TARGET, targetPath);
  }

  public RowRules withWindow(TimeRange range) {
    return parse(origin, given, range, excluded);
  }

  public RowRules withExcluded(ExcludedVertices vertices) {
    return parse(origin, given, window, vertices);
  }

  public @Nullable String source() {
    return given.get(SOURCE);
  }

  public @Nullable String target() {
    return given.get(TARGET);
  }

  public @Nullable String weight() {
    return given.get(WEIGHT);
  }

  public @Nullable String reverseWeight() {
    return given.get(REVERSE_WEIGHT);
  }

  public @Nullable String each() {
    return given.get(EACH);
  }

  /** Tells whether one record may give more than one row. */
  public boolean givesSeveralRows() {
    return each() != null || reverseWeight() != null;
  }

  /** Returns a path without that of the list, if what remains names an end. */
  public String inItem(String path) {
    String list = each();
    String rest =
        list != null && path.startsWith(list + ".") ? path.substring(list.length() + 1) : path;
    return EndNames.namesAnEnd(rest) ? rest : path;
  }

  public @Nullable String id() {
    return given.get(ID);
  }

  public @Nullable String time() {
    return given.get(TIME);
  }

  public @Nullable String group() {
    return given.get(GROUP);
  }

  /** Returns the identity of a row that has a key, or of one that has none. */
  public Identity identity(boolean keyed) {
    // Without a key, only its ends can say which edge a delete is meant for.
    // A record with a list is an event, whose key names none of its items.
    return (keyed && each() == null) || keyedIdentity != Identity.KEY
        ? keyedIdentity
        : deletes.isEmpty() ? Identity.RECORD : Identity.PAIR;
  }

  /**
   * Tells whether a row can replace or delete an earlier row through a field, and not only through
   * its key.
   */
  public boolean isChangelog() {
    return id() != null || !deletes.isEmpty();
  }

  /** Returns the separator that joins the values of a repeated flag. */
  public static String joiner(String flag) {
    return flag.equals(WHERE) || flag.equals(REVERSE_WHEN) ? Condition.AND : ",";
  }

  public boolean isGiven(String flag) {
    return given.containsKey(flag);
  }

  public boolean choosesAnEnd() {
    return source() != null || target() != null;
  }

  public boolean choosesBothEnds() {
    return source() != null && target() != null;
  }

  /** Tells whether {@code --ignore-warning} names a warning's code. */
  public boolean ignores(Warning warning) {
    WarningCode code = warning.code();
    return code != null
        && Stream.of(given.getOrDefault(IGNORE_WARNING, "").split(",", -1))
            .anyMatch(label -> label.strip().equals(code.label()));
  }

  /** Returns every field that the rules name, apart from the ends. */
  public List<Use> uses() {
    List<Use> uses = new ArrayList<>();
    String list = each();
    if (list != null && !list.equals(WHOLE_VALUE)) {
      uses.add(new Use(EACH, "--" + EACH, list));
    }
    for (String flag : List.of(WEIGHT, REVERSE_WEIGHT, ID, TIME, GROUP)) {
      String path = given.get(flag);
      if (path != null) {
        uses.add(new Use(flag.substring(0, flag.indexOf('-')), origin.flag(flag), path));
      }
    }
    filter.forEach(condition -> uses.add(new Use("filter", "--" + WHERE, condition.field())));
    reversal.forEach(
        condition -> uses.add(new Use("reverse", "--" + REVERSE_WHEN, condition.field())));
    deletes.forEach(rule -> uses.add(new Use("delete", "--" + DELETE_WHEN, rule.field())));
    return uses;
  }

  /** Returns the ends that the rules name, and then the other {@link #uses}. */
  public List<Use> usesWithEnds() {
    Stream<Use> ends =
        Stream.of(SOURCE, TARGET)
            .filter(given::containsKey)
            .map(
                flag ->
                    new Use(Use.END, origin.flag(flag), Objects.requireNonNull(given.get(flag))));
    return Stream.concat(ends, uses().stream()).toList();
  }

  /** Returns a new tree that picks out the fields that these rules may need. */
  public FieldTree newTree(String rootName) {
    boolean readsValues = !uses().isEmpty();
    return FieldTree.of(
        rootName,
        name ->
            DeleteMark.of(name) != null
                || PackedValues.needs(name, readsValues)
                || (!choosesBothEnds() && EndNames.mayLeadToAnEnd(name)));
  }

  /** Parses a flag's value if it is given. The parser's exception says what it expected. */
  public static <T> Optional<T> parseFlag(
      Map<String, String> given, String flag, Function<String, T> parser) {
    String text = given.get(flag);
    try {
      return Optional.ofNullable(text).map(parser);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          flag + " must be " + e.getMessage() + ", not " + Text.quote(String.valueOf(text)), e);
    }
  }

  /** The first of the values is the default. */
  private static <E extends Enum<E>> E choice(Map<String, String> given, String flag, E[] values) {
    List<String> labels =
        Stream.of(values).map(value -> value.name().toLowerCase(Locale.ROOT)).toList();
    return parseFlag(
            given,
            flag,
            text -> {
              int at = labels.indexOf(text.toLowerCase(Locale.ROOT));
              if (at < 0) {
                throw new IllegalArgumentException("one of " + String.join(", ", labels));
              }
              return values[at];
            })
        .orElse(values[0]);
  }

  @Override
  public String toString() {
    // The keys that load writes depend on this text.
    return given + " " + window + (excluded.isEmpty() ? "" : " " + excluded.fingerprint());
  }
}
