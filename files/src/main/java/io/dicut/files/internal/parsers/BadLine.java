package io.dicut.files.internal.parsers;

/** Why a line gives no edge. Whoever catches it knows where the line is. */
public final class BadLine extends Exception {
  private static final long serialVersionUID = 1L;

  BadLine(String cause) {
    super(cause, null, false, false);
  }
}
