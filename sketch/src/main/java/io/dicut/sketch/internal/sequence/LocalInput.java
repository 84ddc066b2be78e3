package io.dicut.sketch.internal.sequence;

import io.dicut.sketch.internal.pass.NamedEdge;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/** Edges that this process can read any number of times, in batches. */
public interface LocalInput {
  /** Some consecutive records. They are valid only during the call that hands them over. */
  interface Records {
    int size();

    long id(int record);

    boolean isDelete(int record);

    long source(int record);

    long target(int record);

    double weight(int record);

    /** Returns the edge with its vertices' names, valid until the next call. This is slower. */
    NamedEdge named(int record);
  }

  /** Reads all records. Each reading thread gets its own consumer; a changelog has one thread. */
  void read(Supplier<Consumer<Records>> consumers, DoubleConsumer progress);

  /** Tells whether a record may replace or delete an earlier one, so that their order matters. */
  boolean isChangelog();

  /** Tells whether every record is an edge of its own, even if it repeats another's vertices. */
  default boolean hasMultiEdges() {
    return false;
  }

  /** Returns a rough number of edges, or 0 if it is unknown. It affects only the speed. */
  default double guessEdges() {
    return 0;
  }
}
