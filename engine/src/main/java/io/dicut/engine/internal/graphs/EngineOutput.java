package io.dicut.engine.internal.graphs;

import io.dicut.sketch.internal.live.SideSink;

/** Receives what an engine publishes. */
public interface EngineOutput {
  /** Takes a vertex, by its name in UTF-8, whose side has changed. */
  void side(String graph, byte[] vertex, SideSink.Side side);

  /** Takes a graph's figures. The sides so far give exactly its estimate. */
  void report(GraphReport report);

  /** Hears that a graph is past a limit. If it fits again, a report follows. */
  void overflow(String graph, Overflow overflow);
}
