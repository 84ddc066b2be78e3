package io.dicut.rows.internal.changes;

import io.dicut.rows.internal.ends.FieldPath;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.JsonReader;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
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
  }

  /** Fills in the change. The tree must just have been filled from the given bytes. */
  public void interpret(Change change, byte[] bytes, int from, int to) {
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
    return (usedShortcut ? value.bare.plainPathsPresent() : last.pathsPresent()).toList();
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
