package io.dicut.sketch;

import org.jspecify.annotations.Nullable;

/** A run that could not give an answer. The message names the cause and is fit to show a user. */
public class DicutException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Makes a failure with no underlying exception. */
  public DicutException(String message) {
    super(message);
  }

  /** Makes a failure that {@code cause} led to. */
  public DicutException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
