package io.dicut.serdes.internal;

/** Two places in a record that may hold an edge's source and target. */
record Ends(Field source, Field target) {
  /** Stands in where a change names no edge. */
  static final Ends NONE = new Ends(Field.root(""), Field.root(""));

  boolean arePresent() {
    return source.isPresent() && target.isPresent();
  }

  boolean areVertices() {
    return source.isVertex() && target.isVertex();
  }

  boolean holdSameNames(Ends other) {
    return source.holdsSameName(other.source) && target.holdsSameName(other.target);
  }

  /** Says which end is no vertex, and why. */
  BadRecordException fault() {
    boolean sourceIsFine = source.isVertex() || (source.isPresent() && !target.isPresent());
    Field faulty = sourceIsFine ? target : source;
    return new BadRecordException(
        "the "
            + (sourceIsFine ? "target" : "source")
            + " (field '"
            + Texts.printable(faulty.path())
            + "') is "
            + faulty.fault());
  }
}
