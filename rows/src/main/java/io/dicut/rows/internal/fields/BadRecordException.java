package io.dicut.rows.internal.fields;

/** One record cannot be read. The message is the cause alone; the caller knows the place. */
public final class BadRecordException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadRecordException(String cause) {
    // A topic may hold millions of bad records, so there is no stack trace to pay for.
    super(cause, null, false, false);
  }
}
