package io.dicut.files.internal.engine;

/** Receives the edges of a file, each with the record key that identifies it on a topic. */
@FunctionalInterface
public interface KeyedEdgeSink {
  void edge(byte[] key, String source, String target);
}
