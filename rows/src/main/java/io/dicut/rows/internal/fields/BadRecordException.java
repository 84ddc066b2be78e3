package io.dicut.rows.internal.fields;

/**
 * One record or line cannot be read. The message is the cause alone; the caller knows the place.
 */
public final class BadRecordException extends RuntimeException {
  private static final long serialVersionUID = 1;
  private final boolean ofLayout;

  public BadRecordException(String cause) {
    this(cause, false);
  }

  private BadRecordException(String cause, boolean ofLayout) {
    // An input may hold millions of bad records, so there is no stack trace to pay for.
    super(cause, null, false, false);
    this.ofLayout = ofLayout;
  }

  /**
   * A record that may be sound, but is not laid out as the options say. The cause has the remedy.
   */
  public static BadRecordException ofLayout(String cause) {
    return new BadRecordException(cause, true);
  }

  /** Tells whether skipping such records would lose edges that other options could read. */
  public boolean isOfLayout() {
    return ofLayout;
  }

  public BadRecordException reworded(String cause) {
    return new BadRecordException(cause, ofLayout);
  }
}
