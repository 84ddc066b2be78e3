package io.dicut.sketch.internal.run;

import io.dicut.sketch.internal.pass.Selector;

/** The selector of a later pass. It is made at a boundary, so it must travel to every partition. */
public interface Plan extends Selector {
  /**
   * Returns what {@link Method#decode} reads back. The first byte tells the kinds of plan apart.
   */
  byte[] encode();

  /** Returns how much of the first pass's sample to collect again, to notice a changed input. */
  default int auditedEdges() {
    return 16_384;
  }
}
