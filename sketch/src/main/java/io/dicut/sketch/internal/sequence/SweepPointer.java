package io.dicut.sketch.internal.sequence;

import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import java.nio.ByteBuffer;

/**
 * A sweep's plan on the control topic. What grows with the vertices is on the parts topic, at these
 * offsets.
 *
 * @param checksum tells this plan from one that another release would have made
 */
record SweepPointer(long indexAt, long planAt, int checksum) {
  private static final int VERSION = 1;

  byte[] encode() {
    return NumberOutput.bytesOf(
        out -> {
          out.count(VERSION);
          out.count(indexAt);
          out.count(planAt);
          out.fixed(checksum, Integer.BYTES);
        });
  }

  static SweepPointer decode(ByteBuffer bytes) {
    NumberInput in = NumberInput.of(bytes);
    in.requireVersion(VERSION);
    return new SweepPointer(in.count(), in.count(), (int) in.fixed(Integer.BYTES));
  }
}
