package io.dicut.rows.internal.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * One path in a row, and the value that the current row has there.
 *
 * <p>Each format's reader walks the row and the {@link FieldTree} together, and fills in the fields
 * that it meets. So one piece of code can interpret every format.
 */
public final class Field extends FieldValue {

  /** How many columns or items a tree of everything takes. */
  public static final int MOST_GROWN_POSITIONS = 64;

  private final @Nullable Field parent;
  private final String name;

  private final FieldChildren children = new FieldChildren();
  private @Nullable Field[] positions = new Field[0];
  private boolean hasAddedChildren;
  private int wantedItems;
  @Nullable ListItems items;

  Field(FieldTree tree, @Nullable Field parent, String name) {
    super(tree, new SplittableRandom(parent == null ? -1 : tree.fields().size()).nextLong() | 1);
    this.parent = parent;
    this.name = name;
  }

  /** Adds the fields along a path, and returns the last. */
  public Field add(List<String> names) {
    Field field = this;
    for (String step : names) {
      field = field.add(step);
    }
    return field;
  }

  public Field add(String step) {
    hasAddedChildren = true;
    return childOrNew(step);
  }

  private Field childOrNew(String step) {
    byte[] utf8 = step.getBytes(UTF_8);
    int slot = children.find(utf8, 0, utf8.length);
    Field child = slot < 0 ? null : children.at(slot);
    if (child == null) {
      child = tree.make(this, step);
      children.put(utf8, child);
      int position = FieldTree.position(step);
      if (position > 0) {
        positions = Arrays.copyOf(positions, Math.max(positions.length, position));
        positions[position - 1] = child;
      }
    }
    return child;
  }

  public @Nullable Field child(String step) {
    byte[] utf8 = step.getBytes(UTF_8);
    return child(utf8, 0, utf8.length);
  }

  /** Returns the child whose name is in the given bytes, or null if the tree does not want it. */
  public @Nullable Field child(byte[] utf8, int from, int to) {
    int slot = children.find(utf8, from, to);
    return slot >= 0 ? children.at(slot) : growChild(Arrays.copyOfRange(utf8, from, to));
  }

  private @Nullable Field growChild(byte[] utf8) {
    String step = new String(utf8, UTF_8);
    Field child = tree.wants(this, step) ? childOrNew(step) : null;
    children.put(utf8, child);
    return child;
  }

  /**
   * Returns the child for a column or an array's item, counted from 0, or null if it is not wanted.
   */
  public @Nullable Field childAt(int index) {
    Field child = index < positions.length ? positions[index] : null;
    if (child == null && index < wantedItems) {
      return childOrNew(Integer.toString(index + 1));
    }
    return child == null && tree.growsPositions() && index < MOST_GROWN_POSITIONS
        ? child(Integer.toString(index + 1))
        : child;
  }

  /**
   * Returns the field for an item of this array, or null if it is not wanted. A reader must call
   * {@link #endItem} once it has read the item.
   */
  public @Nullable Field startItem(int index) {
    return items != null && items.open(index) ? this : childAt(index);
  }

  public void endItem() {
    if (items != null) {
      items.close();
    }
  }

  /** Asks for the first items, in case this holds an array. The field may still be a leaf. */
  public void wantItems(int count) {
    wantedItems = count;
  }

  /** Tells whether only this field's own value is wanted, and no field inside it. */
  public boolean isLeaf() {
    return !hasAddedChildren && !(parent == null && tree.growsPositions());
  }

  public @Nullable Field parent() {
    return parent;
  }

  public String name() {
    return name;
  }

  public String path() {
    return parent == null || parent.path().isEmpty() ? name : parent.path() + "." + name;
  }
}
