package io.dicut.sketch.internal.run;

import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.pass.Sketch;
import java.nio.ByteBuffer;

/**
 * An algorithm that keeps a sketch in each pass, with its options. Its constructor is cheap, and
 * refuses options that cannot work.
 */
public interface Method {
  /**
   * Returns the selector of the first pass. Its cell 0 must rank edges as a {@code UniformSelector}
   * with the same seed does.
   */
  Selector first();

  /** Decides what to do after the first pass. */
  Step afterFirst(Sketch sketch);

  /** Reads what {@link Plan#encode} wrote, for any plan that this method makes. */
  Plan decode(ByteBuffer plan);

  /** Returns this method as release 0.1.0 had it, to finish a run which that release began. */
  default Method asFirstRelease() {
    return this;
  }
}
