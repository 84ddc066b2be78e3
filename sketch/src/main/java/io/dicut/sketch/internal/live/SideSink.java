package io.dicut.sketch.internal.live;

/** Receives the vertices whose side has changed since it was last drained (handed out). */
@FunctionalInterface
public interface SideSink {
  /** Where a vertex now is. */
  enum Side {
    SOURCE,
    SINK,
    /** The vertex has no edges any more. */
    GONE
  }

  /** Takes a vertex by its name in UTF-8. The array may be kept, but must not be changed. */
  void accept(byte[] name, Side side);
}
