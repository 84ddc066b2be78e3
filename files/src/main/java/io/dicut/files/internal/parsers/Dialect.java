package io.dicut.files.internal.parsers;

/**
 * How a line splits into fields.
 *
 * @param delimiter an ASCII character; a space stands for any run of spaces and tabs
 * @param quotes whether a double quote that starts a field quotes it, as in RFC 4180
 */
public record Dialect(char delimiter, boolean quotes) {
  public boolean isBlanks() {
    return delimiter == ' ';
  }

  /**
   * Tells whether a quoted field may hold line breaks. Files separated by blanks or tabs often have
   * stray quotes, so there a quote ends with its line.
   */
  boolean spansLines() {
    return quotes && !isBlanks() && delimiter != '\t';
  }

  public Dialect with(char other) {
    return new Dialect(other, quotes);
  }

  public String describe() {
    return isBlanks() ? "blanks" : delimiter == '\t' ? "tabs" : "'" + delimiter + "'";
  }
}
