package io.dicut.rows.internal.fields;

import io.dicut.rows.internal.text.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * The items of an array that is read as several rows. A reader fills each item into the array's own
 * field, where it is saved. Then {@link #select} puts the record back with one item in the array's
 * place. So a record is parsed once, in any format.
 */
public final class ListItems {
  private final Field list;
  private final FieldTree tree;
  private final List<Field> inside = new ArrayList<>();
  private final List<List<Runnable>> items = new ArrayList<>();
  private List<Runnable> outside = List.of();
  private int fieldsSeen;
  private long row;
  // An item may itself be an array, whose items are read as usual.
  private int depth;

  private ListItems(Field list) {
    this.list = list;
    tree = list.tree;
    inside.add(list);
  }

  /** Has readers save the items of any array that they meet in a field. */
  public static ListItems of(Field list) {
    ListItems items = list.items == null ? new ListItems(list) : list.items;
    list.items = items;
    return items;
  }

  public Field field() {
    return list;
  }

  /**
   * Saves the rest of the record that has just been read, and returns the number of its items.
   *
   * @throws BadRecordException if the field holds no list, or too long a one
   */
  public int start(JsonReader json) {
    json.unwrap(list, '[');
    if (list.content() == Content.NULL || (list.content() == Content.NAME && list.length() == 0)) {
      return 0;
    }
    String subject = list.parent() == null ? "the value" : "the field " + Text.quote(list.path());
    if (list.content() != Content.ARRAY) {
      throw BadRecordException.ofLayout(
          subject
              + " is no list, which --each needs"
              + (list.content() == Content.NAME ? " (as text, a list is a JSON array)" : ""));
    }
    if (list.length() > Limits.ITEMS) {
      throw BadRecordException.ofLayout(
          subject
              + " has "
              + list.length()
              + " items, but --each takes at most "
              + Limits.ITEMS
              + " (split the record)");
    }
    outside = saved(tree.fields());
    outside.add(tree.root().saved());
    return list.length();
  }

  /** Fills the tree with the record and one of its items, counted from 0. */
  public void select(int item) {
    tree.clear();
    outside.forEach(Runnable::run);
    list.forget();
    items.get(item).forEach(Runnable::run);
  }

  boolean open(int index) {
    if (row != tree.row) {
      row = tree.row;
      depth = 0;
    }
    if (depth == 0) {
      list.forget();
      if (index == 0) {
        items.clear();
      }
    }
    return depth++ == 0;
  }

  void close() {
    if (--depth > 0) {
      return;
    }
    for (; fieldsSeen < tree.fields().size(); fieldsSeen++) {
      Field field = tree.fields().get(fieldsSeen);
      if (inside.contains(field.parent())) {
        inside.add(field);
      }
    }
    if (items.size() < Limits.ITEMS) {
      items.add(saved(inside));
    }
    inside.forEach(Field::forget);
  }

  private static List<Runnable> saved(List<Field> fields) {
    List<Runnable> saved = new ArrayList<>();
    for (Field field : fields) {
      if (field.isPresent()) {
        saved.add(field.saved());
      }
    }
    return saved;
  }
}
