package io.dicut.rows.internal.fields;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/**
 * The fields that are wanted from the rows of one input. Some are added in advance by their paths.
 * Others are added when a reader meets a name that the tree's predicate accepts.
 */
public final class FieldTree {
  private static final int MOST_FIELDS = 1 << 14;
  private static final int DEEPEST_GROWTH = 7;

  /**
   * The number of the current row. A field is present only if it was filled under this number, so
   * incrementing it empties the tree.
   */
  long row = 1;

  private long shape;

  private final List<Field> fields = new ArrayList<>();
  private final Predicate<String> interest;
  private final boolean growsPositions;
  private final Field root;

  private FieldTree(String path, Predicate<String> interest, boolean growsPositions) {
    this.interest = interest;
    this.growsPositions = growsPositions;
    root = new Field(this, null, path);
  }

  /** Starts a tree. The root's name is for messages; a value's is empty. */
  public static FieldTree of(String rootName, Predicate<String> interest) {
    return new FieldTree(rootName, interest, false);
  }

  /** Starts a tree that takes every field and column, for showing and checking a sample. */
  public static FieldTree ofEverything() {
    return new FieldTree("", name -> true, true);
  }

  /** Returns a field outside any row that holds some text, for reading a sampled value. */
  public static Field holding(String text) {
    Field field = of("", name -> false).root();
    field.setName(text);
    return field;
  }

  public Field root() {
    return root;
  }

  /** Empties every field. */
  public void clear() {
    row++;
    shape = 0;
  }

  /** Returns a 64-bit hash of which fields the current row has, and of their kinds of content. */
  public long shape() {
    return shape;
  }

  void shapeBy(long mark) {
    shape += mark;
  }

  /** Returns every field but the root, in the order they were added. The list only grows. */
  public List<Field> fields() {
    return fields;
  }

  /** Returns the text of each single value in the current row, by its path. */
  public Map<String, String> values() {
    Map<String, String> values = new LinkedHashMap<>();
    for (Field field : fields) {
      if (field.isPresent() && !field.content().isContainer()) {
        values.put(field.path(), shown(field));
      }
    }
    return values;
  }

  /**
   * Returns a value's text for a sample. A sample keeps no types, so times become ISO 8601 and
   * fractions lose trailing zeros.
   */
  public static String shown(Field field) {
    String text = field.text();
    TimeUnit unit = field.timeUnit();
    if (unit != null && unit != TimeUnit.SECONDS && text.matches("-?\\d{1,18}")) {
      String time = Instant.ofEpochMilli(unit.toMillis(Long.parseLong(text))).toString();
      return field.isLocalTime() ? time.replace("Z", "") : time;
    }
    // As text, 1.500 could mean fifteen hundred.
    return field.content() == Content.FRACTION && text.endsWith("0") && text.indexOf('E') < 0
        ? text.replaceFirst("(?<=\\.\\d{1,99})0+$", "")
        : text;
  }

  boolean wants(Field parent, String name) {
    int depth = 0;
    for (Field above = parent.parent(); above != null; above = above.parent()) {
      depth++;
    }
    return depth < DEEPEST_GROWTH && fields.size() < MOST_FIELDS && interest.test(name);
  }

  boolean growsPositions() {
    return growsPositions;
  }

  Field make(Field parent, String name) {
    Field field = new Field(this, parent, name);
    fields.add(field);
    return field;
  }

  /** Returns the column or array position, from 1, that a step of a path names, or else 0. */
  public static int position(String step) {
    boolean digits = !step.isEmpty() && step.length() <= 4 && step.charAt(0) != '0';
    for (int at = 0; digits && at < step.length(); at++) {
      digits = step.charAt(at) >= '0' && step.charAt(at) <= '9';
    }
    return digits ? Integer.parseInt(step) : 0;
  }
}
