package io.dicut.rows.internal.ends;

import io.dicut.rows.internal.amounts.Amounts;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.Unpacker;
import io.dicut.rows.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The one reading of a row of fields, from a file or a topic: its ends, and whether it is a delete.
 */
public final class Row {
  private static final String ONE_EDGE =
      "a record must hold one edge; write each edge as a record of its own";
  private static final byte[] ZERO = {'0'};
  private static final byte[] TRUE = {'t', 'r', 'u', 'e'};

  private record Rule(DeleteRule rule, Field field) {}

  private record Mark(DeleteMark kind, Field field) {}

  private final RowRules rules;
  private final FieldTree tree;
  private final Field row;
  private final Field batch;
  private final EndFinder finder;
  private final Unpacker unpacker = new Unpacker();
  private final List<Rule> deletes = new ArrayList<>();
  private final List<Mark> marks = new ArrayList<>();
  private final List<Field> weights;
  private int fieldsSeen;

  /**
   * Adds the places of a row that lies at {@code prefix} in a tree.
   *
   * @param key the root of the record's key, for paths that start there
   * @throws IllegalArgumentException if a path in the rules is unusable
   */
  public Row(RowRules rules, FieldTree tree, List<String> prefix, Field key) {
    this.rules = rules;
    this.tree = tree;
    Origin origin = rules.origin();
    if (rules.source() != null && rules.source().equals(rules.target())) {
      throw new IllegalArgumentException(origin.flags() + " name the same field");
    }
    BiFunction<String, @Nullable String, List<Field>> places =
        (flag, path) ->
            path == null
                ? List.of()
                : FieldPath.parse(flag, path, origin).places(tree.root(), prefix, key);
    row = tree.root().add(prefix);
    batch = row.add("data");
    finder =
        new EndFinder(
            tree,
            row,
            places.apply(origin.sourceFlag(), rules.source()),
            places.apply(origin.targetFlag(), rules.target()));
    weights = places.apply(origin.weightFlag(), rules.weight());
    for (DeleteRule rule : rules.deletes()) {
      places
          .apply("--delete-when", rule.field())
          .forEach(field -> deletes.add(new Rule(rule, field)));
    }
  }

  /** Returns the places of the ends, whatever they hold, or null if the row lacks one. */
  public @Nullable Ends present() {
    Ends ends = finder.find();
    return ends == null && unpacker.unpack(tree) ? finder.find() : ends;
  }

  /**
   * Returns the ends, or throws {@link BadRecordException} with what keeps the row from being an
   * edge.
   */
  public Ends required() {
    Ends ends = present();
    if (ends == null) {
      throw missing();
    }
    tidy(ends);
    if (!ends.areVertices()) {
      throw ends.fault();
    }
    if (ends.areOneOfSeveral()) {
      throw BadRecordException.ofLayout(
          "the ends are in one of several items of an array, but " + ONE_EDGE);
    }
    return ends;
  }

  /**
   * Returns the ends of a row that may be incomplete, as an old row image is; null if it lacks
   * them.
   */
  public @Nullable Ends known() {
    Ends ends;
    try {
      ends = present();
    } catch (BadRecordException e) {
      return null;
    }
    if (ends == null) {
      return null;
    }
    tidy(ends);
    // Debezium fills the NOT NULL columns that the database did not log with zeros.
    return !ends.areVertices() || (ends.source().holds(ZERO) && ends.target().holds(ZERO))
        ? null
        : ends;
  }

  /** Returns the weight, which is 1 if none is asked for, or throws {@link BadRecordException}. */
  public double weight() {
    for (int at = 0; at < weights.size(); at++) {
      Field field = weights.get(at);
      if (field.isPresent()) {
        if (field.content() == Content.OBJECT) {
          unpacker.unpack(tree);
        }
        return Amounts.of(field, rules.mark());
      }
    }
    if (weights.isEmpty()) {
      return 1;
    }
    throw new BadRecordException(
        "the weight is missing: there is no field " + Text.quote(String.valueOf(rules.weight())));
  }

  /** Tells whether one of the user's rules makes this row a delete. */
  public boolean isDelete() {
    for (int at = 0; at < deletes.size(); at++) {
      Rule delete = deletes.get(at);
      if (delete.field.isPresent() && delete.rule.matches(delete.field.text())) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether the row has a field that a rule, or {@link #suspectedDelete}, looks at. */
  public boolean maySayDelete() {
    return deletes.stream().anyMatch(delete -> delete.field.isPresent())
        || marks.stream().anyMatch(mark -> mark.field.isPresent());
  }

  /** Returns the rule that the user may have forgotten, if a field of this row says "delete". */
  public @Nullable DeleteRule suspectedDelete() {
    for (; fieldsSeen < tree.fields().size(); fieldsSeen++) {
      Field field = tree.fields().get(fieldsSeen);
      DeleteMark kind = Ends.holds(row, field) ? DeleteMark.of(field.name()) : null;
      if (kind != null) {
        marks.add(new Mark(kind, field));
      }
    }
    for (int at = 0; at < marks.size(); at++) {
      Mark mark = marks.get(at);
      Field field = mark.field;
      boolean says =
          field.content() == Content.NAME
              ? mark.kind.saysDelete(field.bytes(), field.offset(), field.offset() + field.length())
              : field.content() == Content.TRUE && mark.kind.saysDelete(TRUE, 0, TRUE.length);
      if (says) {
        return mark.kind.rule(field.path(), field.text());
      }
    }
    return null;
  }

  private void tidy(Ends ends) {
    tidy(ends.source());
    tidy(ends.target());
  }

  private void tidy(Field end) {
    // A file's columns are text, where 0704.0001 names a paper. Its JSON is read alike.
    if (end.content() == Content.FRACTION && rules.origin() == Origin.FILE) {
      end.setName(end.text());
    }
    rules.folding().fold(end);
  }

  private BadRecordException missing() {
    DeleteRule suspected = suspectedDelete();
    if (suspected != null && rules.choosesAnEnd()) {
      return BadRecordException.ofLayout(
          "the record names no ends, and looks like a delete; say so with " + suspected.flag());
    }
    Ends closest = finder.closest();
    if (row.content() == Content.COLUMNS) {
      return new BadRecordException(
          rules.choosesAnEnd() && closest != null
              ? closest.fault().getMessage()
                  + "; the value is text, with columns 1 to "
                  + row.length()
              : "the text has one column; expected a source and a target with a tab, comma, semicolon, bar or space between them");
    }
    if (batch.content() == Content.ARRAY
        || (row.content() == Content.ARRAY && row.add("1").content().isContainer())) {
      return BadRecordException.ofLayout("the record holds an array of rows, but " + ONE_EDGE);
    }
    if (closest != null) {
      return closest.fault();
    }
    String advice = "; name the ends with " + rules.origin().flags();
    for (boolean source : new boolean[] {true, false}) {
      Field lone = finder.lone(source).orElse(null);
      if (lone != null) {
        return new BadRecordException(
            "the "
                + (source ? "target" : "source")
                + " is missing beside the field "
                + Text.quote(lone.path())
                + advice);
      }
    }
    return BadRecordException.ofLayout(
        "no fields are named as a source and a target, such as src/dst or from/to" + advice);
  }
}
