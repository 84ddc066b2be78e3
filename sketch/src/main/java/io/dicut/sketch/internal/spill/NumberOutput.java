package io.dicut.sketch.internal.spill;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Writes numbers compactly, for {@link NumberInput} to read, and cuts the bytes into pieces of a
 * limited size. Whatever is too large for one Kafka record is cut up here.
 */
public final class NumberOutput implements AutoCloseable {
  private static final int LONGEST = 10;

  /** Receives the pieces in order. Only the last may be empty. */
  public interface PieceSink {
    void accept(int index, byte[] piece, boolean last);
  }

  private final PieceSink sink;
  private final byte[] buffer;
  private int at;
  private int pieces;

  public NumberOutput(int mostBytesInAPiece, PieceSink sink) {
    this.sink = sink;
    buffer = new byte[mostBytesInAPiece];
  }

  /** Returns the bytes that something writes. */
  public static byte[] bytesOf(Consumer<NumberOutput> writer) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (NumberOutput out =
        new NumberOutput(1 << 16, (index, piece, last) -> bytes.writeBytes(piece))) {
      writer.accept(out);
    }
    return bytes.toByteArray();
  }

  /** Writes a variable-length integer: seven bits to a byte, the lowest first. */
  public void varLong(long number) {
    reserve(LONGEST);
    long rest = number;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      buffer[at++] = (byte) (rest | 0x80);
    }
    buffer[at++] = (byte) rest;
  }

  public void zigzag(long number) {
    varLong((number << 1) ^ (number >> (Long.SIZE - 1)));
  }

  /** Writes the lowest {@code bytes} bytes of a number, little-endian. */
  public void fixed(long number, int bytes) {
    reserve(bytes);
    for (int next = 0; next < bytes; next++) {
      buffer[at++] = (byte) (number >>> (Byte.SIZE * next));
    }
  }

  public void float64(double number) {
    fixed(Double.doubleToLongBits(number), Long.BYTES);
  }

  /** Writes the length of an array, and then its bytes. */
  public void bytes(byte[] bytes) {
    varLong(bytes.length);
    raw(bytes);
  }

  /** Writes bytes without their length. */
  public void raw(byte[] bytes) {
    for (int from = 0; from < bytes.length; ) {
      reserve(1);
      int length = Math.min(buffer.length - at, bytes.length - from);
      System.arraycopy(bytes, from, buffer, at, length);
      at += length;
      from += length;
    }
  }

  /** Sends the last piece. A writer that fails must not call this, or its output looks complete. */
  @Override
  public void close() {
    send(true);
  }

  private void reserve(int bytes) {
    if (at + bytes > buffer.length) {
      send(false);
    }
  }

  private void send(boolean last) {
    sink.accept(pieces++, Arrays.copyOf(buffer, at), last);
    at = 0;
  }
}
