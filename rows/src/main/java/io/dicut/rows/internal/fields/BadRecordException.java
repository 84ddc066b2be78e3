package io.dicut.rows.internal.fields;

import io.dicut.rows.internal.text.Text;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;

/**
 * One record or line cannot be read. The message gives only the cause, and the caller adds the
 * offset or line number.
 */
public final class BadRecordException extends RuntimeException {
  private static final long serialVersionUID = 1;
  private final boolean ofLayout;
  private final boolean ofMissingField;

  public BadRecordException(String cause) {
    this(cause, false, false);
  }

  private BadRecordException(String cause, boolean ofLayout, boolean ofMissingField) {
    // An input may hold millions of bad records, so no stack trace is recorded.
    super(cause, null, false, false);
    this.ofLayout = ofLayout;
    this.ofMissingField = ofMissingField;
  }

  /**
   * Reports a record that may be valid, but is not laid out as the options say. The message should
   * give the remedy.
   */
  public static BadRecordException ofLayout(String cause) {
    return new BadRecordException(cause, true, false);
  }

  /** Tells whether skipping such records would lose edges that other options could read. */
  public boolean isOfLayout() {
    return ofLayout;
  }

  public BadRecordException reworded(String cause) {
    return new BadRecordException(cause, ofLayout, ofMissingField);
  }

  /** Returns a copy that {@link #listing} will extend with the names of the row's fields. */
  public BadRecordException ofMissingField() {
    return new BadRecordException(String.valueOf(getMessage()), ofLayout, true);
  }

  /** Returns this fault, with the row's fields listed if it is about a missing one. */
  public BadRecordException listing(Supplier<Collection<String>> fields) {
    Collection<String> names = ofMissingField ? fields.get() : List.of();
    String message = String.valueOf(getMessage());
    // Any advice follows a semicolon, and stays at the end.
    int advice = message.contains("; ") ? message.indexOf("; ") : message.length();
    return names.isEmpty()
        ? this
        : new BadRecordException(
            message.substring(0, advice)
                + " (the row has "
                + Text.list(names)
                + ")"
                + message.substring(advice),
            ofLayout,
            false);
  }
}
