package io.dicut.sketch.internal.run;

import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.pass.Sketch;
import java.nio.ByteBuffer;

/** One algorithm under fixed options. Making one is cheap, and refuses options that cannot work. */
public interface Method {
  /** Returns the first pass. Its cell 0 must rank edges as a uniform selector of the same seed. */
  Selector first();

  Step afterFirst(Sketch sketch);

  /** Reads what {@link Plan#encode} wrote, for any plan that this method makes. */
  Plan decode(ByteBuffer plan);

  /** Returns the method that plans as release 0.1.0 did, to finish a run that it began. */
  default Method asFirstRelease() {
    return this;
  }
}
