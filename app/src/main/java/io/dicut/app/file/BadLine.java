package io.dicut.app.file;

/** Why a line gives no edge. Whoever catches it knows where the line is. */
final class BadLine extends Exception {
  private static final long serialVersionUID = 1L;

  BadLine(String cause) {
    super(cause, null, false, false);
  }
}
