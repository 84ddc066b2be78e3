package io.dicut.sketch.internal.spill;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.function.Consumer;

/** Writes numbers to a stream in as few bytes as they need, as {@link NumberInput} reads them. */
public final class NumberOutput implements AutoCloseable {
  private static final int LONGEST = 10;

  private final OutputStream out;
  private final byte[] buffer = new byte[1 << 16];
  private int at;

  public NumberOutput(OutputStream out) {
    this.out = out;
  }

  /** Returns the bytes that something writes. */
  public static byte[] bytesOf(Consumer<NumberOutput> writer) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (NumberOutput out = new NumberOutput(bytes)) {
      writer.accept(out);
    }
    return bytes.toByteArray();
  }

  /**
   * Writes seven bits to a byte, the lowest first, so a small number that is not negative is short.
   */
  public void count(long number) {
    makeRoom(LONGEST);
    long rest = number;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      buffer[at++] = (byte) (rest | 0x80);
    }
    buffer[at++] = (byte) rest;
  }

  public void signed(long number) {
    count((number << 1) ^ (number >> (Long.SIZE - 1)));
  }

  /** Writes the lowest bytes of a number that is seldom small, the lowest first. */
  public void fixed(long number, int bytes) {
    makeRoom(bytes);
    for (int next = 0; next < bytes; next++) {
      buffer[at++] = (byte) (number >>> (Byte.SIZE * next));
    }
  }

  public void real(double number) {
    fixed(Double.doubleToLongBits(number), Long.BYTES);
  }

  public void bytes(byte[] bytes) {
    count(bytes.length);
    for (int from = 0; from < bytes.length; from += buffer.length) {
      int length = Math.min(buffer.length, bytes.length - from);
      makeRoom(length);
      System.arraycopy(bytes, from, buffer, at, length);
      at += length;
    }
  }

  @Override
  public void close() {
    makeRoom(buffer.length);
    try {
      out.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void makeRoom(int bytes) {
    if (at + bytes > buffer.length) {
      try {
        out.write(buffer, 0, at);
        at = 0;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
