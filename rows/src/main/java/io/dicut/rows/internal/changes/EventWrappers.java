package io.dicut.rows.internal.changes;

import io.dicut.rows.internal.ends.FieldPath;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.JsonReader;
import io.dicut.rows.internal.text.Text;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the event inside a record's value. It may be the value itself, the payload beside a Connect
 * schema, the data of a CloudEvent, or both of those.
 */
public final class EventWrappers {
  /** The header in which a CloudEvent in binary mode has its Debezium operation. */
  public static final String OPERATION_HEADER = "ce_iodebeziumop";

  private static final int SHORTCUT_BITS = 6;

  /** A field that may hold an event, either directly or as the payload beside a schema. */
  private record Holder(
      Field field, Field schema, Field payload, ChangeEvent bare, ChangeEvent wrapped) {}

  private final FieldTree tree;
  private final ChangeEvent.@Nullable Shortcut[] shortcuts =
      new ChangeEvent.Shortcut[1 << SHORTCUT_BITS];
  private final JsonReader json = new JsonReader();
  private final ConnectTypes types = new ConnectTypes();
  private final Supplier<byte @Nullable []> operationHeader;
  private final Holder value;
  private final Holder cloudData;
  private final Field cloudOperation;
  private final @Nullable String list;
  private final @Nullable RecordLists lists;
  private ChangeEvent last;
  private boolean usedShortcut;

  /**
   * Adds the fields of every kind of wrapper and event to a value's tree.
   *
   * @param operationHeader gives the current record's {@link #OPERATION_HEADER}, if it has one
   * @throws IllegalArgumentException if a path in the rules is unusable
   */
  public EventWrappers(
      boolean envelopesOnly,
      RowRules rules,
      FieldTree tree,
      Field key,
      Supplier<byte @Nullable []> operationHeader) {
    this.operationHeader = operationHeader;
    Function<List<String>, Holder> holder =
        prefix -> {
          Field field = tree.root().add(prefix);
          List<String> inside = FieldPath.append(prefix, "payload");
          return new Holder(
              field,
              field.add("schema"),
              field.add("payload"),
              new ChangeEvent(envelopesOnly, rules, tree, prefix, key),
              new ChangeEvent(envelopesOnly, rules, tree, inside, key));
        };
    this.tree = tree;
    value = holder.apply(List.of());
    cloudData = holder.apply(List.of("data"));
    cloudOperation = tree.root().add("iodebeziumop");
    last = value.bare;
    list = rules.each();
    lists = list == null ? null : new RecordLists(placesOf(list, rules, tree.root(), key));
  }

  /** Returns where a list may be. A change event's new row goes before its old one. */
  private static List<Field> placesOf(String list, RowRules rules, Field value, Field key) {
    if (list.equals(RowRules.WHOLE_VALUE)) {
      return List.of(value);
    }
    FieldPath path = FieldPath.parse("--" + RowRules.EACH, list, rules.origin());
    if (path.inKey()) {
      throw new IllegalArgumentException(
          "--each " + Text.quote(list) + " is in the key, but the list must be in the value");
    }
    return Stream.of("after", "", "before")
        .flatMap(
            row ->
                Stream.of("", "payload", "data", "data.payload").map(holder -> holder + "." + row))
        .map(prefix -> Stream.of(prefix.split("\\.", -1)).filter(step -> !step.isEmpty()).toList())
        .flatMap(prefix -> path.places(value, prefix, key, false).stream())
        .toList();
  }

  /**
   * Fills in the change. For a record's first item, the tree must just have been filled from the
   * given bytes.
   */
  public void interpret(Change change, byte[] bytes, int from, int to) {
    if (lists != null) {
      lists.select(change);
    }
    // Joined ends are part of the shape, so rows with templates can take a shortcut too.
    value.bare.joinPlainEnds();
    long shape = tree.shape();
    int slot = (int) (shape >>> (Long.SIZE - SHORTCUT_BITS));
    ChangeEvent.Shortcut known = shortcuts[slot];
    usedShortcut = known != null && known.shape() == shape;
    if (known != null && usedShortcut && known.take(change)) {
      return;
    }
    usedShortcut = false;
    search(change, bytes, from, to);
    // Unpacking a field or folding a name changes the shape. Such rows get no shortcut.
    if (value.bare.equals(last) && tree.shape() == shape && !cloudOperation.isPresent()) {
      // A row that the filter drops yields no shortcut, so the earlier one is kept.
      ChangeEvent.Shortcut learnt = value.bare.shortcut(shape, change);
      shortcuts[slot] = learnt == null ? known : learnt;
    }
  }

  private void search(Change change, byte[] bytes, int from, int to) {
    json.unwrap(value.field);
    char operation = ChangeEvent.letter(cloudOperation);
    Holder holder = operation == ChangeEvent.NO_OPERATION ? value : cloudData;
    boolean wrapped =
        holder.payload.isPresent() && holder.schema.isPresent() && holder.field.length() == 2;
    if (wrapped) {
      json.unwrap(holder.payload);
      types.convert(bytes, from, to, holder.payload);
    }
    last = wrapped ? holder.wrapped : holder.bare;
    last.interpret(
        change,
        operation == ChangeEvent.NO_OPERATION && last.hasRows()
            ? operation(operationHeader.get())
            : operation);
  }

  /** Returns the path to the row that was interpreted last. */
  public String rowPath() {
    return usedShortcut ? "" : last.rowPath();
  }

  /** Returns the paths that the rules name and the current value has. */
  public List<String> pathsPresent() {
    return Stream.concat(
            usedShortcut ? value.bare.plainPathsPresent() : last.pathsPresent(),
            Stream.ofNullable(listPath() == null ? null : list))
        .toList();
  }

  /** Returns the path to the current value's list of rows, or null if it has none. */
  public @Nullable String listPath() {
    return lists == null ? null : lists.path();
  }

  /** Tells whether that row was in the envelope of a change event. */
  public boolean wasEnvelope() {
    return !usedShortcut && last.wasEnvelope();
  }

  /** Reads the operation from a CloudEvent's header, where the letter may be in quotes. */
  private static char operation(byte @Nullable [] letter) {
    return letter == null || (letter.length != 1 && letter.length != 3)
        ? ChangeEvent.NO_OPERATION
        : (char) letter[letter.length / 2];
  }
}
