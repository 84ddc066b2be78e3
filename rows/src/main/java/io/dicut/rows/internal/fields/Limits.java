package io.dicut.rows.internal.fields;

/** The sizes past which a record is refused. */
public final class Limits {
  /** Eight times Kafka's default message size. */
  public static final int VALUE_BYTES = 8 << 20;

  /** Readers recurse, so this bounds the stack. */
  public static final int NESTING = 64;

  /** Kept edges carry their names, so this bounds a sketch's memory. */
  public static final int NAME_BYTES = 4096;

  /** The highest column or array position that can be named. */
  public static final int POSITION = 9999;

  /** The items of a list that {@code --each} reads. A record's rows are kept and sent together. */
  public static final int ITEMS = 10_000;

  private Limits() {}

  public static void checkSize(int bytes) {
    if (bytes > VALUE_BYTES) {
      throw new BadRecordException(bytes + " bytes are more than the limit of " + VALUE_BYTES);
    }
  }

  public static void checkDepth(int depth) {
    if (depth > NESTING) {
      throw new BadRecordException("the data is nested more than " + NESTING + " levels deep");
    }
  }
}
