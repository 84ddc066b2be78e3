package io.dicut.serdes.internal.events;

import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.ends.Headings;
import io.dicut.rows.internal.ends.Row;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.serdes.internal.events.Change.Kind;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Interprets a value that has been read: as a plain row, or as a change event. */
final class Event {
  private static final byte[] TRUE = {'t', 'r', 'u', 'e'};
  private static final String OPERATIONS = "crudtm";

  /** Stands for the lack of a Debezium operation. */
  static final char NO_OPERATION = 0;

  private final boolean envelopesOnly;
  private final boolean weighted;
  private final Field body;
  private final Field operation;
  private final Field before;
  private final Field after;
  private final Field origin;
  private final Field timestamp;
  private final Field deleted;
  private final Row plainRow;
  private final Row oldRow;
  private final Row newRow;
  private boolean wasEnvelope;

  /** Adds the places of an event that lies at the prefix inside the value. */
  Event(boolean envelopesOnly, RowRules rules, FieldTree value, List<String> prefix, Field key) {
    this.envelopesOnly = envelopesOnly;
    weighted = rules.weight() != null;
    body = value.root().add(prefix);
    operation = body.add("op");
    before = body.add("before");
    after = body.add("after");
    origin = body.add("source");
    timestamp = body.add("ts_ms");
    deleted = body.add("__deleted");
    plainRow = new Row(rules, value, prefix, key);
    oldRow = new Row(rules, value, below(prefix, "before"), key);
    newRow = new Row(rules, value, below(prefix, "after"), key);
  }

  private static List<String> below(List<String> prefix, String name) {
    return Stream.concat(prefix.stream(), Stream.of(name)).toList();
  }

  /** Returns the one letter that a field holds, or {@link #NO_OPERATION}. */
  static char letter(Field field) {
    return field.content() == Content.NAME && field.length() == 1
        ? (char) field.bytes()[field.offset()]
        : NO_OPERATION;
  }

  /**
   * Sets the change to what the value says.
   *
   * @param outerOperation the operation that a CloudEvent gives for the rows inside it
   */
  void interpret(Change change, char outerOperation) {
    char letter = operation(outerOperation);
    wasEnvelope = letter != NO_OPERATION;
    switch (letter) {
      case 'c', 'r', 'u' -> upsert(change, letter == 'u');
      case 'd' -> delete(oldRow.known(), change);
      case 'm' -> change.set(Kind.NOTHING, Ends.NONE);
      case 't' ->
          throw BadRecordException.ofLayout(
              "a Debezium truncate event names no rows to delete; the edges before it would stay, so take a new snapshot into a new topic");
      default -> interpretPlain(change);
    }
  }

  /** What the shape of a plain edge settles, so that the next row of that shape needs no search. */
  record Shortcut(
      long shape, Ends ends, boolean columns, @Nullable Row marked, @Nullable Row weighed) {
    /** Sets the change, unless this row's values call for the whole interpretation after all. */
    boolean take(Change change) {
      if (!ends.areVertices()
          || (columns && Headings.areHeadings(ends))
          || (marked != null && marked.isDelete())) {
        return false;
      }
      change.set(Kind.EDGE, ends);
      if (weighed != null) {
        change.weigh(weighed);
      }
      if (marked != null) {
        change.suspect(marked.suspectedDelete());
      }
      return true;
    }
  }

  /**
   * Returns the shortcut for the row that was just interpreted, if it is a plain edge by its shape.
   */
  @Nullable Shortcut shortcut(long shape, Change change) {
    boolean plain =
        change.kind() == Kind.EDGE
            && !hasRows()
            && !deleted.isPresent()
            && !(operation.isPresent() && timestamp.isPresent());
    return plain
        ? new Shortcut(
            shape,
            change.ends(),
            body.content() == Content.COLUMNS,
            plainRow.maySayDelete() ? plainRow : null,
            weighted ? plainRow : null)
        : null;
  }

  /** Returns the path to the row that was interpreted last. */
  String rowPath() {
    return (wasEnvelope ? after : body).path();
  }

  boolean wasEnvelope() {
    return wasEnvelope;
  }

  boolean hasRows() {
    return before.isPresent() || after.isPresent();
  }

  private char operation(char outer) {
    char letter = outer != NO_OPERATION ? outer : letter(operation);
    if (letter == NO_OPERATION) {
      return letter;
    }
    // A plain edge may have a field named op as well.

    boolean needsNoRows =
        (letter == 't' || letter == 'm')
            && (outer != NO_OPERATION
                || (origin.content() == Content.OBJECT && timestamp.isPresent()));
    return OPERATIONS.indexOf(letter) >= 0 && (hasRows() || needsNoRows) ? letter : NO_OPERATION;
  }

  private void interpretPlain(Change change) {
    if (body.content() == Content.NULL) {
      change.set(Kind.DELETE, Ends.NONE);
    } else if (timestamp.isPresent() && body.isObjectOf(1) && plainRow.present() == null) {
      // Debezium's heartbeat.
      change.set(Kind.NOTHING, Ends.NONE);
    } else if (envelopesOnly) {
      throw BadRecordException.ofLayout(
          "expected a Debezium event with op, before and after, but the value is a plain row; try --format auto");
    } else if (deleted.content() == Content.TRUE || deleted.holds(TRUE) || plainRow.isDelete()) {
      Ends ends = plainRow.known();
      delete(ends != null ? ends : oldRow.known(), change);
    } else {
      Ends ends = plainRow.required();
      if (body.content() == Content.COLUMNS && Headings.areHeadings(ends)) {
        change.set(Kind.NOTHING, Ends.NONE);
      } else {
        change.set(Kind.EDGE, ends).weigh(plainRow).suspect(plainRow.suspectedDelete());
      }
    }
  }

  private void upsert(Change change, boolean update) {
    if (newRow.present() == null && after.content() != Content.OBJECT) {
      throw BadRecordException.ofLayout(
          "the Debezium event has no row in its field 'after'"
              + (update
                  ? "; MongoDB's connector needs capture.mode=change_streams_update_full"
                  : ""));
    }
    if (newRow.isDelete()) {
      delete(newRow.known(), change);
      return;
    }
    Ends now = newRow.required();
    change.set(Kind.EDGE, now).weigh(newRow).suspect(newRow.suspectedDelete());
    if (update) {
      change.markAsUpdate();
      Ends earlier = oldRow.known();
      if (earlier != null && !earlier.holdSameNames(now)) {
        change.setPrevious(earlier);
      }
    }
  }

  private static void delete(@Nullable Ends ends, Change change) {
    change.set(ends == null ? Kind.DELETE : Kind.DELETE_EDGE, ends == null ? Ends.NONE : ends);
  }
}
