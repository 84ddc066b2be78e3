package io.dicut.sketch;

import org.jspecify.annotations.Nullable;

/** A failure caused by the options or the data, so that trying again unchanged cannot help. */
public class InvalidInputException extends DicutException {
  private static final long serialVersionUID = 1L;

  /** Makes a refusal with no underlying exception. */
  public InvalidInputException(String message) {
    super(message);
  }

  /** Makes a refusal that {@code cause} led to. */
  public InvalidInputException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
