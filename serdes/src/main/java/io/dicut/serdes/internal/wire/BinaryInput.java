package io.dicut.serdes.internal.wire;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.ByteWords;

/**
 * A cursor over Avro's or Protobuf's binary encoding. It checks every length against the bytes that
 * are left.
 */
public class BinaryInput {
  public byte[] bytes = {};
  public int at;

  /** Where the value that is being read ends. A nested Protobuf message moves it. */
  public int end;

  private final String format;

  protected BinaryInput(String format) {
    this.format = format;
  }

  public final BadRecordException corrupt(String fault) {
    return new BadRecordException("the " + format + " data does not match its schema: " + fault);
  }

  public final void reset(byte[] data, int from) {
    bytes = data;
    at = from;
    end = data.length;
  }

  public final int remaining() {
    return end - at;
  }

  /** Skips some bytes, and returns where they start. */
  public final int take(long count) {
    if (count < 0 || count > remaining()) {
      throw corrupt("a field of " + count + " bytes where " + remaining() + " are left");
    }
    int start = at;
    at += (int) count;
    return start;
  }

  public final long readVarint() {
    // Most lengths, tags and union branches take one byte.
    return at < end && bytes[at] >= 0 ? bytes[at++] : readLongVarint();
  }

  private long readLongVarint() {
    long value = 0;
    int position = at;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      if (position >= end) {
        throw corrupt("it ends too early");
      }
      int next = bytes[position++];
      value |= (long) (next & 0x7F) << shift;
      if (next >= 0 && (shift < Long.SIZE - 1 || next <= 1)) {
        at = position;
        return value;
      }
    }
    throw corrupt("a number of more than 64 bits");
  }

  /** Reads a signed number in the zigzag encoding. */
  public final long readLong() {
    return unzigzag(readVarint());
  }

  public final int readFixed32() {
    return ByteWords.getInt(bytes, take(Integer.BYTES));
  }

  public final long readFixed64() {
    return ByteWords.getLong(bytes, take(Long.BYTES));
  }

  public static long unzigzag(long value) {
    return (value >>> 1) ^ -(value & 1);
  }
}
