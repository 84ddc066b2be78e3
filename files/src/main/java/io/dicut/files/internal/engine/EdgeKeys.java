package io.dicut.files.internal.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.files.internal.parsers.Batch;
import io.dicut.sketch.internal.pass.Fingerprints;

/**
 * The identity of a file's edges, as record keys and as the ids that those keys hash to. A key is
 * the row's id. Without one it is the source, a tab and the target; where repeats count, a tab and
 * the edge's ordinal follow.
 */
record EdgeKeys(boolean multiEdges) {
  byte[] key(Batch batch, int edge) {
    byte[] id = batch.details.id(edge);
    if (id != null) {
      return id;
    }
    String source = batch.sourceName(edge);
    String target = batch.targetName(edge);
    // No name is empty, so a leading tab can mark the keys that need a length to be told apart.
    String pair =
        source.indexOf('\t') < 0
            ? source + '\t' + target
            : "\t" + source.length() + '\t' + source + target;
    return (multiEdges ? pair + '\t' + (batch.firstOrdinal + edge) : pair).getBytes(UTF_8);
  }

  /** Returns {@link Fingerprints#ofKey} of an edge's key, usually without building the key. */
  long id(Batch batch, int edge) {
    if (batch.hasTabInName() || batch.details.id(edge) != null) {
      return Fingerprints.ofKey(key(batch, edge));
    }
    return Fingerprints.ofPair(
        batch.source(edge), multiEdges ? batch.targetWithOrdinal(edge) : batch.target(edge));
  }
}
