package io.dicut.sketch.internal.run;

import io.dicut.sketch.internal.pass.Selector;

/**
 * The selector of a pass after the first. The coordinator makes it from the earlier sketches, so it
 * must be sent to every task.
 */
public interface Plan extends Selector {
  /**
   * Returns what {@link Method#decode} reads back. The first byte tells the kinds of plan apart.
   */
  byte[] encode();

  /** Returns how many edges of the first sample to collect again, to detect a changed input. */
  default int auditedEdges() {
    return 16_384;
  }
}
