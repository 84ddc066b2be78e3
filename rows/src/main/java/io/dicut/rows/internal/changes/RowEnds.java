package io.dicut.rows.internal.changes;

import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.ends.EndFinder;
import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.PackedValues;
import io.dicut.rows.internal.text.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds a row's source and target, or explains why it has none. */
final class RowEnds {

  private static final String ONE_EDGE =
      "a row must hold one edge; read each item as a row with --each ";
  private static final byte[] ZERO = {'0'};

  private final RowRules rules;
  private final FieldTree tree;
  private final Field row;
  private final Field batch;
  private final EndFinder finder;
  private final @Nullable FlagField source;
  private final @Nullable FlagField target;
  private final FlagField[] templates;
  private final PackedValues packedValues;

  RowEnds(RowRules rules, FieldTree tree, Field row, Row.Places places, PackedValues packedValues) {
    this.rules = rules;
    this.tree = tree;
    this.row = row;
    this.packedValues = packedValues;
    RowOrigin origin = rules.origin();
    if (rules.source() != null && rules.source().equals(rules.target())) {
      throw new IllegalArgumentException(origin.flags() + " name the same field");
    }
    Map<String, FlagField> chosen = new HashMap<>();
    rules.usesWithEnds().stream()
        .filter(RowRules.Use::isEnd)
        .forEach(use -> chosen.put(use.path(), new FlagField(use, rules, places, packedValues)));
    source = chosen.get(rules.source());
    target = chosen.get(rules.target());
    templates = chosen.values().stream().filter(FlagField::isTemplate).toArray(FlagField[]::new);
    batch = row.add("data");
    finder =
        new EndFinder(
            rules,
            tree,
            row,
            source == null ? List.of() : source.places(),
            target == null ? List.of() : target.places());
  }

  /** Works out the ends that are templates, as far as the row has their fields. */
  void join() {
    for (FlagField template : templates) {
      template.find();
    }
  }

  /** Returns the fields of the two ends, whatever they hold, or null if the row lacks one. */
  @Nullable Ends present() {
    join();
    Ends ends = finder.find();
    return ends == null && packedValues.unpack(tree) ? finder.find() : ends;
  }

  /**
   * Returns the ends, or throws {@link BadRecordException} with the reason why the row is not an
   * edge.
   */
  Ends required(Row owner) {
    Ends ends = present();
    if (ends == null) {
      throw missing(owner.suspectedDelete());
    }
    normalise(ends);
    if (!ends.areVertices()) {
      // In a delimited file the row's own field is never filled. The error then quotes the
      // line instead of naming a field.
      throw ends.fault(row.isPresent());
    }
    if (ends.areOneOfSeveral()) {
      throw BadRecordException.ofLayout(
          "the ends are in one of several items of an array, but "
              + ONE_EDGE
              + "and the array's path");
    }
    return ends;
  }

  /** Returns what {@link #required} would, or null if the row is not an edge. */
  @Nullable Ends ofOneEdge() {
    Ends ends = usable();
    return ends == null || ends.areOneOfSeveral() ? null : ends;
  }

  /**
   * Returns the ends of a row that may be incomplete, as an old row image is; null if it lacks
   * them.
   */
  @Nullable Ends known() {
    Ends ends = usable();
    // Debezium fills the NOT NULL columns that the database did not log with zeros.
    return ends == null || (ends.source().holds(ZERO) && ends.target().holds(ZERO)) ? null : ends;
  }

  private @Nullable Ends usable() {
    Ends ends;
    try {
      ends = present();
    } catch (BadRecordException e) {
      return null;
    }
    if (ends == null) {
      return null;
    }
    normalise(ends);
    return ends.areVertices() ? ends : null;
  }

  private void normalise(Ends ends) {
    normalise(ends.source(), source);
    normalise(ends.target(), target);
  }

  private void normalise(Field end, @Nullable FlagField chosen) {
    // In CSV, 0704.0001 is text and may be the id of a paper. JSON Lines is read the same way.
    if (end.content() == Content.FRACTION && rules.origin() == RowOrigin.FILE) {
      end.setName(end.text());
    }
    // A template's values are folded one by one, so that its separators are not taken for ports.
    if (chosen == null || !chosen.isTemplate()) {
      rules.folding().fold(end);
    }
  }

  /** Throws if a chosen end knows better than the finder why it is missing. */
  private static void explain(@Nullable FlagField chosen, String role) {
    if (chosen != null && chosen.isTemplate()) {
      chosen.require(role);
    } else if (chosen != null) {
      chosen.refuseUnavailable(null);
    }
  }

  private BadRecordException missing(@Nullable DeleteRule suspected) {
    if (suspected != null && rules.choosesAnEnd()) {
      return BadRecordException.ofLayout(
          "the record names no ends, and looks like a delete; say so with " + suspected.flag());
    }
    explain(source, "source");
    explain(target, "target");
    Ends closest = finder.closest();
    if (row.content() == Content.COLUMNS) {
      return new BadRecordException(
          rules.choosesAnEnd() && closest != null
              ? closest.fault(true).getMessage()
                  + "; the value is text, with columns 1 to "
                  + row.length()
              : "the text has one column; expected a source and a target with a tab, comma, semicolon, bar or space between them");
    }
    if (batch.content() == Content.ARRAY
        || (row.content() == Content.ARRAY && row.add("1").content().isContainer())) {
      return BadRecordException.ofLayout(
          "the record holds an array of rows, but "
              + ONE_EDGE
              + (batch.isPresent() ? batch.name() : RowRules.WHOLE_VALUE));
    }
    if (closest != null) {
      return closest.fault(true).ofMissingField();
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
                    + advice)
            .ofMissingField();
      }
    }
    return BadRecordException.ofLayout(
            "no fields are named as a source and a target, such as src/dst or from/to" + advice)
        .ofMissingField();
  }
}
