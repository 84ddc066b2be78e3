package io.dicut.sketch.internal.sequence;

import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import java.nio.ByteBuffer;

/**
 * A sweep's plan as the control topic holds it. The census index and the real plan grow with the
 * vertices, so they are published separately and this holds only their addresses.
 *
 * @param checksum tells the real plan from one that another release would have made
 */
record SweepPointer(long indexAt, long planAt, int checksum) {
  private static final int VERSION = 1;

  byte[] encode() {
    return NumberOutput.bytesOf(
        out -> {
          out.varLong(VERSION);
          out.varLong(indexAt);
          out.varLong(planAt);
          out.fixed(checksum, Integer.BYTES);
        });
  }

  static SweepPointer decode(ByteBuffer bytes) {
    NumberInput in = NumberInput.of(bytes);
    in.requireVersion(VERSION);
    return new SweepPointer(in.varLong(), in.varLong(), (int) in.fixed(Integer.BYTES));
  }
}
