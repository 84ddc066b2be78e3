package io.dicut.serdes.internal.events;

import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.JsonReader;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Finds the event inside a value: bare, in Connect's wrapper, in a CloudEvent, or in both. */
public final class Wrappers {
  private static final String OPERATION_HEADER = "ce_iodebeziumop";
  private static final int SHORTCUT_BITS = 6;

  /** A place that holds an event, either itself or as the payload beside a schema. */
  private record Holder(Field field, Field schema, Field payload, Event bare, Event wrapped) {}

  private final FieldTree tree;
  private final Event.@Nullable Shortcut[] shortcuts = new Event.Shortcut[1 << SHORTCUT_BITS];
  private final JsonReader json = new JsonReader();
  private final ConnectDecimals decimals = new ConnectDecimals();
  private final Holder value;
  private final Holder cloudData;
  private final Field cloudOperation;
  private @Nullable Event last;

  public Wrappers(boolean envelopesOnly, RowRules rules, FieldTree tree, Field key) {
    Function<List<String>, Holder> holder =
        prefix -> {
          Field field = tree.root().add(prefix);
          List<String> inside = Stream.concat(prefix.stream(), Stream.of("payload")).toList();
          return new Holder(
              field,
              field.add("schema"),
              field.add("payload"),
              new Event(envelopesOnly, rules, tree, prefix, key),
              new Event(envelopesOnly, rules, tree, inside, key));
        };
    this.tree = tree;
    value = holder.apply(List.of());
    cloudData = holder.apply(List.of("data"));
    cloudOperation = tree.root().add("iodebeziumop");
  }

  /** Sets the change to what the value says, once the tree has been filled from {@code bytes}. */
  public void interpret(Change change, byte[] bytes, Headers headers) {
    long shape = tree.shape();
    int slot = (int) (shape >>> (Long.SIZE - SHORTCUT_BITS));
    Event.Shortcut known = shortcuts[slot];
    if (known != null && known.shape() == shape && known.take(change)) {
      last = null;
      return;
    }
    search(change, bytes, headers);
    // Whatever was unpacked or folded has changed the shape.
    if (value.bare.equals(last) && tree.shape() == shape && !cloudOperation.isPresent()) {
      shortcuts[slot] = value.bare.shortcut(shape, change);
    }
  }

  private void search(Change change, byte[] bytes, Headers headers) {
    json.unwrap(value.field);
    char operation = Event.letter(cloudOperation);
    Holder holder = operation == Event.NO_OPERATION ? value : cloudData;
    boolean wrapped =
        holder.payload.isPresent() && holder.schema.isPresent() && holder.field.length() == 2;
    if (wrapped) {
      json.unwrap(holder.payload);
      decimals.convert(bytes, holder.payload);
    }
    last = wrapped ? holder.wrapped : holder.bare;
    last.interpret(
        change, operation == Event.NO_OPERATION && last.hasRows() ? operation(headers) : operation);
  }

  /** Returns the path to the row that was interpreted last. */
  public String rowPath() {
    return last == null ? "" : last.rowPath();
  }

  /** Tells whether that row was in the envelope of a change event. */
  public boolean wasEnvelope() {
    return last != null && last.wasEnvelope();
  }

  /** In binary mode a CloudEvent's attributes are headers, whose values may be quoted. */
  private static char operation(Headers headers) {
    Header header = headers.lastHeader(OPERATION_HEADER);
    byte[] letter = header == null ? null : header.value();
    return letter == null || (letter.length != 1 && letter.length != 3)
        ? Event.NO_OPERATION
        : (char) letter[letter.length / 2];
  }
}
