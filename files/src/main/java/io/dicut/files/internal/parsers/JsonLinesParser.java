package io.dicut.files.internal.parsers;

import io.dicut.files.internal.bytes.Bytes;
import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.ends.Row;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.JsonReader;
import java.util.List;

/** Reads one JSON value a line, as a topic's values are read. */
public final class JsonLinesParser extends Parser {
  private final JsonReader json = new JsonReader();
  private final FieldTree tree;
  private final Row row;
  private final Row oldRow;
  private final boolean takesDeletes;
  private final boolean weighted;

  /**
   * Makes a parser, or throws {@link IllegalArgumentException} if a path in the rules is unusable.
   */
  public JsonLinesParser(RowRules rules) {
    tree = rules.newTree("");
    row = new Row(rules, tree, List.of(), tree.root());
    weighted = rules.weight() != null;
    takesDeletes = !rules.deletes().isEmpty();
    oldRow = takesDeletes ? new Row(rules, tree, List.of("before"), tree.root()) : row;
  }

  /** Tells whether a line that is not blank, less its indent, is a comment. */
  public static boolean isComment(byte[] text, int first) {
    return text[first] == '#' || (text[first] == '/' && text[first + 1] == '/');
  }

  @Override
  void read(Batch batch, int from, int to) {
    int first = Bytes.skipIndent(batch.text, from);
    if (isComment(batch.text, first)) {
      return;
    }
    tree.clear();
    json.read(batch.text, first, to, tree.root());
    if (takesDeletes && row.isDelete()) {
      Ends before = oldRow.known();
      delete(batch, before != null && row.known() == null ? before : row.required());
      return;
    }
    Ends ends = row.required();
    Ends before = takesDeletes ? oldRow.known() : null;
    if (before != null && !before.holdSameNames(ends)) {
      delete(batch, before);
    }
    double weight = row.weight();
    add(batch, ends);
    if (weighted) {
      batch.weighFrom(batch.size() - 1, weight);
    }
    DeleteRule suspected = row.suspectedDelete();
    if (suspected != null) {
      batch.suspect(suspected);
    }
  }

  private static void delete(Batch batch, Ends ends) {
    add(batch, ends);
    batch.deleteFrom(batch.size() - 1);
  }

  private static void add(Batch batch, Ends ends) {
    Field source = ends.source();
    Field target = ends.target();
    int sourceFrom = batch.append(source.bytes(), source.offset(), source.length());
    int targetFrom = batch.append(target.bytes(), target.offset(), target.length());
    batch.addChecked(sourceFrom, targetFrom, targetFrom, targetFrom + target.length());
  }
}
