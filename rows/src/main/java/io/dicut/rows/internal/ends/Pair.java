package io.dicut.rows.internal.ends;

/** The columns of the sources and of the targets, from 0. */
public record Pair(int source, int target) {
  public boolean has(int column) {
    return column == source || column == target;
  }

  public Pair reversed() {
    return new Pair(/* source= */ target, /* target= */ source);
  }
}
