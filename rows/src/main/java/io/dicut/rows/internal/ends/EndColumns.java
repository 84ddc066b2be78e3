package io.dicut.rows.internal.ends;

/** The columns of the sources and of the targets, from 0. */
public record EndColumns(int source, int target) {
  public boolean has(int column) {
    return column == source || column == target;
  }

  public EndColumns reversed() {
    return new EndColumns(/* source= */ target, /* target= */ source);
  }
}
