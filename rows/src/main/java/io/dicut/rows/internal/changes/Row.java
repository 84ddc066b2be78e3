package io.dicut.rows.internal.changes;

import io.dicut.rows.internal.amounts.Amounts;
import io.dicut.rows.internal.changes.Change.Kind;
import io.dicut.rows.internal.ends.Condition;
import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.ends.FieldPath;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.ends.Template;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.PackedValues;
import io.dicut.rows.internal.text.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Applies the user's rules to a row of fields, from a file or a topic, and fills in a {@link
 * Change}.
 */
public final class Row {

  private record Test(Condition condition, FlagField field) {}

  private record Rule(DeleteRule rule, FlagField field) {}

  /** Says where the fields that flags name lie in a tree. */
  public interface Places {
    /** Returns the places that a flag's path may stand for, the most literal first. */
    List<Field> of(RowRules.Use use);

    default boolean isTemplate(RowRules.Use use) {
      return Template.isOne(use);
    }
  }

  final RowEnds ends;

  private final RowRules rules;

  private final Map<RowRules.Use, FlagField> named = new LinkedHashMap<>();
  private final Test[] filter;
  private final Test[] reversal;
  private final Rule[] deletes;
  private final DeleteMarks marks;
  private final @Nullable FlagField weight;
  private final @Nullable FlagField reverseWeight;
  private final @Nullable FlagField id;
  private final @Nullable FlagField time;
  private final @Nullable FlagField group;
  private final boolean signIsDirection;
  private final boolean excludes;

  /**
   * Makes the reader of a row that lies at {@code row} in a tree.
   *
   * @throws IllegalArgumentException if a path in the rules is unusable
   */
  public Row(RowRules rules, FieldTree tree, Field row, Places places) {
    this.rules = rules;

    PackedValues packedValues = new PackedValues();
    ends = new RowEnds(rules, tree, row, places, packedValues);
    for (RowRules.Use use : rules.uses()) {
      if (!use.role().equals(RowRules.EACH)) {
        named.put(use, new FlagField(use, rules, places, packedValues));
      }
    }
    weight = field("weight", rules.weight());
    reverseWeight = field("reverse", rules.reverseWeight());
    id = field("id", rules.id());
    time = field("time", rules.time());
    group = field("group", rules.group());
    excludes = !rules.excluded().isEmpty();
    filter = tests("filter", rules.filter());
    reversal = tests("reverse", rules.reversal());
    deletes =
        rules.deletes().stream()
            .map(rule -> new Rule(rule, Objects.requireNonNull(field("delete", rule.field()))))
            .toArray(Rule[]::new);
    List<Test> tests = List.of(filter);
    marks =
        new DeleteMarks(
            tree,
            row,
            field ->
                tests.stream()
                    .anyMatch(
                        test -> test.field.isAt(field) && test.condition.admitsOnlyItsValues()));
    FlagField amount = weight;
    signIsDirection =
        amount != null && Stream.of(reversal).anyMatch(test -> test.field.isSameAs(amount));
  }

  /** Makes the reader of a row that lies at {@code prefix} in a record's value. */
  public static Row at(RowRules rules, FieldTree value, List<String> prefix, Field key) {
    return new Row(
        rules,
        value,
        value.root().add(prefix),
        use -> {
          Field row = value.root().add(prefix);
          // A template is worked out into the first place. The others are for a field of that very
          // name.
          Stream<Field> joined =
              Template.isOne(use) ? Stream.of(row.add(use.path())) : Stream.empty();
          return Stream.concat(
                  joined,
                  FieldPath.parse(use.flag(), use.path(), rules.origin())
                      .places(value.root(), prefix, key, !use.isEnd())
                      .stream())
              .distinct()
              .toList();
        });
  }

  private Test[] tests(String role, List<Condition> conditions) {
    return conditions.stream()
        .map(
            condition ->
                new Test(condition, Objects.requireNonNull(field(role, condition.field()))))
        .toArray(Test[]::new);
  }

  private @Nullable FlagField field(String role, @Nullable String path) {
    return named.keySet().stream()
        .filter(use -> use.role().equals(role) && use.path().equals(path))
        .findFirst()
        .map(named::get)
        .orElse(null);
  }

  /** Works out the ends that are templates, for a caller that knows their places. */
  public void joinEnds() {
    ends.join();
  }

  /**
   * Reads a plain row, as opposed to a change event.
   *
   * @param found the places of the ends, where the caller knows them
   * @throws BadRecordException if the row is meant to be an edge, and is not
   */
  public void read(Change change, @Nullable Ends found) {
    if (isDelete()) {
      readDelete(change, true);
    } else {
      readEdge(change, found, true);
    }
  }

  /**
   * Reads a row that is not a delete. A row that fails the filter, or has an excluded end, need not
   * have a time or a weight.
   */
  void readEdge(Change change, @Nullable Ends found, boolean mayBeMarked) {
    if (change.items == 0) {
      return;
    }
    if (id != null) {
      change.id = id.filled();
    }
    if (filter.length > 0 && !meets(filter)) {
      change.kind =
          (found != null ? found.areVertices() : ends.known() != null)
              ? Kind.FILTERED
              : Kind.NOTHING;
      return;
    }
    Ends usable = found != null && found.areVertices() ? found : null;
    if (excludes) {
      usable = usable != null ? usable : ends.ofOneEdge();
      if (usable != null && rules.excluded().touches(usable)) {
        change.kind = Kind.FILTERED;
        change.excluded = true;
        return;
      }
    }
    if (time != null && !rules.window().contains(readTime(time, change))) {
      change.kind = Kind.OUTSIDE;
      return;
    }
    change.ends = usable != null ? usable : ends.required(this);
    change.reversed = reversal.length > 0 && meets(reversal);
    if (weight != null) {
      Field amount = weight.require("weight");
      change.weight =
          signIsDirection
              ? Amounts.sizeOf(amount, rules.decimalMark())
              : Amounts.of(amount, rules.decimalMark());
    }
    if (reverseWeight != null) {
      change.reverseWeight =
          Amounts.of(reverseWeight.require("reverse weight"), rules.decimalMark());
    }
    if (id != null && change.id == null) {
      throw new BadRecordException(
          "the id (field " + Text.quote(id.path()) + ") is " + id.require("id").fault());
    }
    change.group = group == null ? null : group.group();
    change.kind = Kind.EDGE;
    change.suspectedDelete = mayBeMarked ? suspectedDelete() : null;
  }

  private long readTime(FlagField field, Change change) {
    try {
      change.time = rules.timeFormat().read(field.require("time"));
      return change.time;
    } catch (BadRecordException e) {
      // If the ends are missing too, that is the more useful error.
      ends.required(this);
      throw e;
    }
  }

  /**
   * Reads a delete, which may hold only a part of its row.
   *
   * @param filtered whether the fields that it does hold must meet the filter. A delete for a row
   *     of another kind must not remove an edge that merely shares its key or its ends.
   */
  void readDelete(Change change, boolean filtered) {
    Ends known = ends.known();
    change.id = id == null ? null : id.filled();
    // Beside both ends a null is the row's own. Otherwise it may only be a value that was not
    // logged.
    change.group =
        group == null ? null : known != null && group.isNull() ? group.group() : group.filled();
    if (filtered && isOfAnotherKind()) {
      change.kind = known == null ? Kind.NOTHING : Kind.FILTERED;
      return;
    }
    change.kind = known == null ? Kind.DELETE : Kind.DELETE_EDGE;
    if (known != null) {
      change.ends = known;
      change.reversed = isReversed();
    }
    Field moment = time == null ? null : time.filled();
    if (moment != null) {
      change.time = rules.timeFormat().tryRead(moment.text()).orElse(Change.NO_TIME);
    }
  }

  /** Compares this old row with the updated one, and records the old ends or id if they changed. */
  void readPrevious(Change change, Row updated) {
    Field oldId = id == null ? null : id.filled();
    if (oldId != null && change.id != null && !oldId.text().equals(change.id.text())) {
      change.previousId = oldId;
    }
    Ends before = ends.known();
    Ends now = before == null ? null : updated.ends.known();
    if (before != null && now != null && !isOfAnotherKind()) {
      before = isReversed() ? before.reversed() : before;
      change.previous =
          before.holdSameNames(updated.isReversed() ? now.reversed() : now) ? null : before;
    }
  }

  /**
   * Takes the id or the ends of a delete from this row, which is the record's key, if the value did
   * not give them.
   */
  public void readKeyOfDelete(Change change, boolean keyHasFields) {
    change.keyHasFields = keyHasFields;
    change.id = change.id != null || id == null ? change.id : id.filled();
    Ends known = change.kind == Kind.DELETE ? ends.known() : null;
    if (known != null) {
      change.kind = Kind.DELETE_EDGE;
      change.ends = known;
    }
  }

  /**
   * Tells whether all the conditions hold. One that is false decides the result, even if another
   * throws.
   */
  private boolean meets(Test[] tests) {
    BadRecordException fault = null;
    for (Test test : tests) {
      try {
        Field held = test.field.find();
        test.field.refuseUnavailable(held);
        if (!test.condition.isMetBy(held, rules.decimalMark())) {
          return false;
        }
      } catch (BadRecordException e) {
        fault = e;
      }
    }
    if (fault != null) {
      throw fault;
    }
    return true;
  }

  private boolean isReversed() {
    return reversal.length > 0 && Stream.of(reversal).allMatch(this::isMetByText);
  }

  /**
   * Tells whether a partial row has a value that fails the filter. Missing fields, and fields that
   * mark deletes, are ignored.
   */
  private boolean isOfAnotherKind() {
    for (Test test : filter) {
      if (test.field.filled() != null
          && !isMetByText(test)
          && Stream.of(deletes).noneMatch(rule -> rule.field.isSameAs(test.field))) {
        return true;
      }
    }
    return false;
  }

  private boolean isMetByText(Test test) {
    Field field = test.field.find();
    return test.condition.isMetBy(field == null ? "" : field.text(), rules.decimalMark());
  }

  /** Tells whether one of the user's rules makes this row a delete. */
  boolean isDelete() {
    for (Rule delete : deletes) {
      Field field = delete.field.find();
      if (field != null && delete.rule.matches(field.text())) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether the row has a field that {@link #suspectedDelete} looks at. */
  boolean isMarked() {
    return marks.anyPresent();
  }

  /** Returns the paths that the rules name and the current row has. */
  Stream<String> pathsPresent() {
    return named.values().stream().filter(FlagField::isReachable).map(FlagField::path);
  }

  /** Returns the rule that the user may have forgotten, if a field of this row says "delete". */
  @Nullable DeleteRule suspectedDelete() {
    return marks.suspectedDelete();
  }
}
