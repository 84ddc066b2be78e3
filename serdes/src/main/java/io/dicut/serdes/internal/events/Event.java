package io.dicut.serdes.internal.events;

import io.dicut.rows.internal.ends.EndCandidates;
import io.dicut.rows.internal.ends.EndpointPaths;
import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.Field.Content;
import io.dicut.serdes.internal.events.Change.Kind;
import java.util.List;
import java.util.stream.Stream;

/** Interprets a value that has been read: as a plain row, or as a Debezium change event. */
public final class Event {
  private static final byte[] TRUE = {'t', 'r', 'u', 'e'};
  private static final String OPERATIONS = "crudtm";
  private static final char NO_OPERATION = 0;

  private final boolean envelopesOnly;
  private final boolean fieldsChosen;
  private final Field body;
  private final Field operation;
  private final Field before;
  private final Field after;
  private final Field origin;
  private final Field timestamp;
  private final Field deleted;
  private final EndCandidates plainRow;
  private final EndCandidates oldRow;
  private final EndCandidates newRow;

  /** Adds the places of an event that lies at the prefix inside the value. */
  public Event(
      boolean envelopesOnly, EndpointPaths paths, Field value, List<String> prefix, Field key) {
    this.envelopesOnly = envelopesOnly;
    fieldsChosen = paths.areChosen();
    body = value.add(prefix);
    operation = body.add("op");
    before = body.add("before");
    after = body.add("after");
    origin = body.add("source");
    timestamp = body.add("ts_ms");
    deleted = body.add("__deleted");
    plainRow = paths.row(value, prefix, key);
    oldRow = paths.row(value, below(prefix, "before"), key);
    newRow = paths.row(value, below(prefix, "after"), key);
  }

  private static List<String> below(List<String> prefix, String name) {
    return Stream.concat(prefix.stream(), Stream.of(name)).toList();
  }

  /** Sets the change to what the value says. */
  public void interpret(Change change) {
    switch (operation()) {
      case 'c', 'r' -> change.set(Kind.EDGE, newEnds());
      case 'u' -> update(change);
      case 'd' -> delete(oldRow, change);
      case 'm' -> change.set(Kind.NOTHING, Ends.NONE);
      case 't' ->
          throw new BadRecordException(
              "a Debezium truncate event names no rows to delete; the edges before it would stay, so take a new snapshot into a new topic");
      default -> interpretPlain(change);
    }
  }

  private char operation() {
    if (operation.content() != Content.NAME || operation.length() != 1) {
      return NO_OPERATION;
    }
    char letter = (char) operation.bytes()[operation.offset()];
    // A plain edge may have a field named op as well.
    boolean hasRows = before.isPresent() || after.isPresent();
    boolean needsNoRows =
        (letter == 't' || letter == 'm')
            && origin.content() == Content.OBJECT
            && timestamp.isPresent();
    return OPERATIONS.indexOf(letter) >= 0 && (hasRows || needsNoRows) ? letter : NO_OPERATION;
  }

  private void interpretPlain(Change change) {
    if (body.content() == Content.NULL) {
      change.set(Kind.DELETE, Ends.NONE);
    } else if (timestamp.isPresent() && body.isObjectOfOne() && plainRow.present() == null) {
      // Debezium's heartbeat.
      change.set(Kind.NOTHING, Ends.NONE);
    } else if (envelopesOnly) {
      throw new BadRecordException(
          "expected a Debezium event with op, before and after, but the value is a plain row; try --format auto");
    } else if (deleted.content() == Content.TRUE || deleted.holds(TRUE)) {
      delete(plainRow, change);
    } else {
      change.set(Kind.EDGE, required(plainRow));
    }
  }

  private void update(Change change) {
    Ends now = newEnds();
    change.set(Kind.EDGE, now);
    Ends earlier = oldRow.known();
    if (earlier != null && !earlier.holdSameNames(now)) {
      change.setPrevious(earlier);
    }
  }

  private static void delete(EndCandidates row, Change change) {
    Ends ends = row.known();
    change.set(ends == null ? Kind.DELETE : Kind.DELETE_EDGE, ends == null ? Ends.NONE : ends);
  }

  private Ends newEnds() {
    if (after.content() != Content.OBJECT && newRow.present() == null) {
      throw new BadRecordException("the Debezium event has no row in its field 'after'");
    }
    return required(newRow);
  }

  private Ends required(EndCandidates row) {
    Ends ends = row.present();
    if (ends == null) {
      throw missing(row.closest());
    }
    if (!ends.areVertices()) {
      throw ends.fault();
    }
    return ends;
  }

  private BadRecordException missing(Ends closest) {
    if (body.content() == Content.COLUMNS) {
      return new BadRecordException(
          fieldsChosen
              ? closest.fault().getMessage()
                  + "; the value is text, with columns 1 to "
                  + body.length()
              : "the text has one column; expected a source and a target with a tab, comma, semicolon, bar or space between them");
    }
    if (fieldsChosen) {
      return closest.fault();
    }
    String cause =
        closest.source().isPresent() || closest.target().isPresent()
            ? closest.fault().getMessage()
            : "the value has none of the fields source/target, src/dst and from/to";
    return new BadRecordException(cause + "; name the ends with --source-field and --target-field");
  }
}
