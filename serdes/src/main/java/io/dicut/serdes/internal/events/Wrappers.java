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

/** Finds the event inside a value: bare, in Connect's wrapper, in a CloudEvent, or in both. */
public final class Wrappers {
  private static final String OPERATION_HEADER = "ce_iodebeziumop";

  /** A place that holds an event, either itself or as the payload beside a schema. */
  private record Holder(Field field, Field schema, Field payload, Event bare, Event wrapped) {}

  private final JsonReader json = new JsonReader();
  private final ConnectDecimals decimals = new ConnectDecimals();
  private final Holder value;
  private final Holder cloudData;
  private final Field cloudOperation;
  private Event last;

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
    value = holder.apply(List.of());
    cloudData = holder.apply(List.of("data"));
    cloudOperation = tree.root().add("iodebeziumop");
    last = value.bare;
  }

  /** Sets the change to what the value says, once the tree has been filled from {@code bytes}. */
  public void interpret(Change change, byte[] bytes, Headers headers) {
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

  /** Returns the event that was interpreted last. */
  public Event last() {
    return last;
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
