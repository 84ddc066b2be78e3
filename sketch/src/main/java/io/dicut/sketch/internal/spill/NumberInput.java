package io.dicut.sketch.internal.spill;

import io.dicut.sketch.DicutException;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link NumberOutput} wrote. */
public final class NumberInput {
  private final Supplier<@Nullable ByteBuffer> pieces;
  private ByteBuffer piece = ByteBuffer.allocate(0);

  /** Reads from a supplier of pieces, which returns null after the last. */
  public NumberInput(Supplier<@Nullable ByteBuffer> pieces) {
    this.pieces = pieces;
  }

  public static NumberInput of(ByteBuffer bytes) {
    NumberInput in = new NumberInput(() -> null);
    in.piece = bytes.duplicate();
    return in;
  }

  /** Returns the unread bytes of an input that was made {@link #of} one buffer. */
  public ByteBuffer rest() {
    return piece;
  }

  /** Reads a version byte, and refuses any other than the given one. */
  public void requireVersion(int version) {
    versionBetween(version, version);
  }

  /** Reads and returns a version byte, and refuses one that is newer than {@code latest}. */
  public int versionUpTo(int latest) {
    return versionBetween(1, latest);
  }

  private int versionBetween(int first, int latest) {
    long found = varLong();
    if (found < first || found > latest) {
      throw new DicutException("a sweep's data has format " + found + "; upgrade dicut");
    }
    return (int) found;
  }

  public long varLong() {
    long number = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = next();
      number |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return number;
      }
    }
  }

  public int varInt() {
    return Math.toIntExact(varLong());
  }

  public long zigzag() {
    long zigzag = varLong();
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  public long fixed(int bytes) {
    long number = 0;
    for (int at = 0; at < bytes; at++) {
      number |= (next() & 0xffL) << (Byte.SIZE * at);
    }
    return number;
  }

  public double float64() {
    return Double.longBitsToDouble(fixed(Long.BYTES));
  }

  public byte[] bytes() {
    byte[] bytes = new byte[varInt()];
    for (int at = 0; at < bytes.length; at++) {
      bytes[at] = next();
    }
    return bytes;
  }

  private byte next() {
    while (!piece.hasRemaining()) {
      ByteBuffer following = pieces.get();
      if (following == null) {
        throw new DicutException("a sweep's stored data ends too soon");
      }
      piece = following;
    }
    return piece.get();
  }
}
