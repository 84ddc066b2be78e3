package io.dicut.rows.internal.fields;

/**
 * The kind of value that a {@link Field} holds in the current row. The descriptions complete error
 * messages.
 */
public enum Content {
  ABSENT("missing"),
  NULL("null"),

  /** A string, a whole number or raw bytes. Only these can name a vertex. */
  NAME("a name"),
  TRUE("a boolean"),
  FALSE("a boolean"),
  FRACTION("not an exact whole number"),
  NOT_A_NUMBER("NaN or infinite, not an exact whole number"),
  MALFORMED("not valid Unicode"),
  OVERSIZED("longer than the limit of " + Limits.NAME_BYTES + " bytes"),
  TWICE("given twice"),
  OBJECT("an object; name a field inside it with a dotted path"),
  ARRAY("an array, but a row must hold one edge; --each reads each of its items as a row"),
  COLUMNS("a line of text");

  private final String description;

  Content(String description) {
    this.description = description;
  }

  public boolean isContainer() {
    return this == OBJECT || this == ARRAY || this == COLUMNS;
  }

  public String description() {
    return description;
  }
}
