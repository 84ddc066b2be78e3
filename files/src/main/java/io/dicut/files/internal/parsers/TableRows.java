package io.dicut.files.internal.parsers;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.changes.RecordLists;
import io.dicut.rows.internal.changes.Row;
import io.dicut.rows.internal.doubts.ValueKinds;
import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.ends.NameFolding;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Passes the rows of a CSV or Parquet table to {@link Row}, which topics use too. Each thread has
 * its own.
 */
final class TableRows {
  private final ColumnRoles roles;
  private final TableRow cells;
  private final FieldTree tree = FieldTree.of("", name -> false);
  private final Map<Integer, Field> byColumn = new TreeMap<>();
  private final Field[] fields;
  private final int[] positions;
  private final byte[][] constants;
  private final Ends ends;
  private final @Nullable Field direction;
  private final @Nullable RecordLists lists;
  private final Row row;
  private final BatchWriter writer;

  /** Makes a reader of whichever row {@code cells} holds at the time. */
  TableRows(ColumnRoles roles, TableRow cells) {
    this.roles = roles;
    this.cells = cells;
    PartColumns part = roles.part();
    roles
        .used()
        .forEach(column -> byColumn.put(column, tree.root().add(label(part.names(), column))));
    fields = byColumn.values().toArray(Field[]::new);
    positions = byColumn.keySet().stream().mapToInt(part::position).toArray();
    constants =
        byColumn.keySet().stream()
            .map(column -> (part.position(column) < 0 ? part.constant(column) : "").getBytes(UTF_8))
            .toArray(byte[][]::new);
    RowRules given = roles.rules();
    ends =
        new Ends(
            place(given.source(), roles.ends().source()),
            place(given.target(), roles.ends().target()));
    direction = byColumn.get(roles.direction());
    lists = roles.list() < 0 ? null : new RecordLists(List.of(field(roles.list())));
    RowRules rules = given.withEnds(ends.source().path(), ends.target().path());
    row =
        new Row(
            rules,
            tree,
            tree.root(),
            new Row.Places() {
              @Override
              public List<Field> of(RowRules.Use use) {
                if (use.isEnd()) {
                  return List.of(use.path().equals(rules.source()) ? ends.source() : ends.target());
                }
                return List.of(place(use.path(), roles.columns().getOrDefault(use.path(), -1)));
              }

              @Override
              public boolean isTemplate(RowRules.Use use) {
                return roles.templates().contains(use.path());
              }
            });
    writer = new BatchWriter(rules, this::interpret, false, roles.survey().fields()::idFlag);
  }

  /** Adds what the current row does to the batch. */
  void take(Batch batch) {
    tree.clear();
    for (int at = 0; at < fields.length; at++) {
      if (positions[at] >= 0) {
        cells.fill(positions[at], fields[at]);
      } else {
        fields[at].setName(constants[at], 0, constants[at].length);
      }
    }
    if (roles.undirected() || direction != null) {
      writer.takeMirrored(
          batch,
          roles.undirected()
              || Objects.requireNonNull(direction).text().equalsIgnoreCase("undirected"));
    } else {
      writer.take(batch);
    }
  }

  private void interpret(Change change) {
    if (lists != null) {
      lists.select(change);
    }
    row.joinEnds();
    if (roles.prefixes().isEmpty()
        && roles.rules().folding() == NameFolding.NONE
        && ends.source().content() != Content.FRACTION
        && ends.target().content() != Content.FRACTION) {
      row.read(change, ends);
    } else {
      prepare("source", ends.source(), 0);
      prepare("target", ends.target(), 1);
      row.read(change, null);
    }
  }

  /**
   * Validates an end and adds its prefix. It must be validated first, because rewriting it would
   * hide a wrong encoding.
   */
  private void prepare(String role, Field end, int side) {
    if (end.content() == Content.FRACTION) {
      throw new BadRecordException("the " + role + " is " + end.fault());
    }
    if (end.isVertex()) {
      Batch.check(role, end.bytes(), end.offset(), end.offset() + end.length());
      end.setName((roles.prefixes().isEmpty() ? "" : roles.prefixes().get(side)) + end.text());
    }
  }

  /** Returns the field of a flag, which is a column unless it is worked out from some. */
  private Field place(@Nullable String path, int column) {
    String inItem = roles.rules().each() + ".";
    if (path != null && roles.templates().contains(path)) {
      return tree.root().add(path);
    }
    return path != null && roles.list() >= 0 && path.startsWith(inItem)
        ? field(roles.list()).add(List.of(path.substring(inItem.length()).split("\\.", -1)))
        : field(column);
  }

  private Field field(int column) {
    return Objects.requireNonNull(byColumn.get(column));
  }

  /** Returns a column's heading if that is unique, and otherwise its number. */
  private static String label(List<String> names, int column) {
    String name = column < names.size() ? names.get(column) : "";
    return name.isEmpty()
            || ValueKinds.isWhole(name)
            || names.indexOf(name) != names.lastIndexOf(name)
        ? Integer.toString(column + 1)
        : name;
  }
}
