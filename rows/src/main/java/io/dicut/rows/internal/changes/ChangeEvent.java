package io.dicut.rows.internal.changes;

import io.dicut.rows.internal.changes.Change.Kind;
import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.ends.FieldPath;
import io.dicut.rows.internal.ends.HeaderRecords;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Interprets a record's value, which is either a plain row or a Debezium change event. */
final class ChangeEvent {
  /** The operation of a value that is not a Debezium event. */
  static final char NO_OPERATION = 0;

  private static final byte[] TRUE = {'t', 'r', 'u', 'e'};
  private static final String OPERATIONS = "crudtm";

  private final boolean envelopesOnly;
  private final boolean takesDeletes;
  private final boolean byPairs;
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

  /** Adds an event's fields to the value's tree, below the given path. */
  ChangeEvent(
      boolean envelopesOnly, RowRules rules, FieldTree value, List<String> prefix, Field key) {
    this.envelopesOnly = envelopesOnly;
    takesDeletes = !rules.deletes().isEmpty();
    byPairs = rules.identity(true) == Identity.PAIR;
    body = value.root().add(prefix);
    operation = body.add("op");
    before = body.add("before");
    after = body.add("after");
    origin = body.add("source");
    timestamp = body.add("ts_ms");
    deleted = body.add("__deleted");
    plainRow = Row.at(rules, value, prefix, key);
    oldRow = Row.at(rules, value, FieldPath.append(prefix, "before"), key);
    newRow = Row.at(rules, value, FieldPath.append(prefix, "after"), key);
  }

  /** Returns the one letter that a field holds, or {@link #NO_OPERATION}. */
  static char letter(Field field) {
    return field.content() == Content.NAME && field.length() == 1
        ? (char) field.bytes()[field.offset()]
        : NO_OPERATION;
  }

  /**
   * Fills in the change from the current value.
   *
   * @param outerOperation the operation that a CloudEvent gives for the rows inside it
   */
  void interpret(Change change, char outerOperation) {
    char letter = operation(outerOperation);
    wasEnvelope = letter != NO_OPERATION;
    switch (letter) {
      case 'c', 'r', 'u' -> upsert(change, letter == 'u');
      // The old row may hold only the primary key, with defaults for the other columns. So the
      // filter applies only where edges are identified by their ends.
      case 'd' -> oldRow.readDelete(change, byPairs);
      case 'm' -> change.kind = Kind.NOTHING;
      case 't' ->
          throw BadRecordException.ofLayout(
              "a Debezium truncate event names no rows to delete; the edges before it would stay, so take a new snapshot into a new topic");
      default -> interpretPlain(change);
    }
  }

  /**
   * Remembers where a plain row had its ends, so that later rows with the same {@link
   * FieldTree#shape} need no search.
   */
  record Shortcut(long shape, Row row, Ends ends, boolean columns, boolean marked) {
    /** Fills in the change and returns true, or returns false if this row needs the full search. */
    boolean take(Change change) {
      if (!ends.areVertices() || (columns && HeaderRecords.areHeadings(ends)) || row.isDelete()) {
        return false;
      }
      row.readEdge(change, ends, marked);
      return true;
    }
  }

  /**
   * Returns a shortcut for the row that was just interpreted, or null if a row of its shape could
   * be a change event.
   */
  @Nullable Shortcut shortcut(long shape, Change change) {
    boolean plain =
        change.kind == Kind.EDGE
            && !hasRows()
            && !deleted.isPresent()
            && !(operation.isPresent() && timestamp.isPresent());
    return plain
        ? new Shortcut(
            shape, plainRow, change.ends, body.content() == Content.COLUMNS, plainRow.isMarked())
        : null;
  }

  void joinPlainEnds() {
    plainRow.joinEnds();
  }

  /** Returns the path to the row that was interpreted last. */
  String rowPath() {
    return (wasEnvelope ? after : body).path();
  }

  /** Returns the paths that the rules name and the current value has. */
  Stream<String> pathsPresent() {
    return wasEnvelope
        ? Stream.concat(newRow.pathsPresent(), oldRow.pathsPresent())
        : plainPathsPresent();
  }

  Stream<String> plainPathsPresent() {
    return plainRow.pathsPresent();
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
      change.kind = Kind.DELETE;
    } else if (timestamp.isPresent() && body.isObjectOf(1) && plainRow.ends.present() == null) {
      // Debezium's heartbeat.
      change.kind = Kind.NOTHING;
    } else if (envelopesOnly) {
      throw BadRecordException.ofLayout(
          "expected a Debezium event with op, before and after, but the value is a plain row; try --format auto");
    } else if (deleted.content() == Content.TRUE || deleted.holds(TRUE)) {
      delete(change, byPairs);
    } else if (plainRow.isDelete()) {
      delete(change, true);
    } else if (!isHeader()) {
      plainRow.readEdge(change, null, true);
      if (takesDeletes && before.isPresent()) {
        oldRow.readPrevious(change, plainRow);
      }
    }
  }

  /**
   * Reads a delete. Some change feeds other than Debezium also keep the deleted row under {@code
   * before}.
   */
  private void delete(Change change, boolean filtered) {
    (plainRow.ends.known() == null && before.content() == Content.OBJECT ? oldRow : plainRow)
        .readDelete(change, filtered);
  }

  private boolean isHeader() {
    Ends ends = body.content() == Content.COLUMNS ? plainRow.ends.known() : null;
    return ends != null && HeaderRecords.areHeadings(ends);
  }

  private void upsert(Change change, boolean update) {
    if (newRow.ends.present() == null && after.content() != Content.OBJECT) {
      throw BadRecordException.ofLayout(
          "the Debezium event has no row in its field 'after'"
              + (update
                  ? "; MongoDB's connector needs capture.mode=change_streams_update_full"
                  : ""));
    }
    newRow.read(change, null);
    if (update && !change.kind.isDelete()) {
      change.update = true;
      oldRow.readPrevious(change, newRow);
    }
  }
}
