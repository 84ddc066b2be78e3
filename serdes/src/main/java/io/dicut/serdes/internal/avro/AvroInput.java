package io.dicut.serdes.internal.avro;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.ByteWords;

/** A cursor over Avro's binary encoding that trusts no length it reads. */
final class AvroInput {

  private byte[] bytes = new byte[0];
  private int position;

  static BadRecordException corrupt(String fault) {
    return new BadRecordException("the Avro data does not match its schema: " + fault);
  }

  void reset(byte[] bytes, int position) {
    this.bytes = bytes;
    this.position = position;
  }

  byte[] bytes() {
    return bytes;
  }

  int remaining() {
    return bytes.length - position;
  }

  /** Passes over some bytes, and returns where they start. */
  int take(long count) {
    if (count < 0 || count > remaining()) {
      throw corrupt("a field of " + count + " bytes where " + remaining() + " are left");
    }
    int start = position;
    position += (int) count;
    return start;
  }

  long readLong() {
    // Most lengths and all likely union branches take one byte.
    if (position < bytes.length && bytes[position] >= 0) {
      long zigzag = bytes[position++];
      return (zigzag >>> 1) ^ -(zigzag & 1);
    }
    return readLongOfSeveralBytes();
  }

  private long readLongOfSeveralBytes() {
    long zigzag = 0;
    int at = position;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      if (at >= bytes.length) {
        throw corrupt("it ends too early");
      }
      int next = bytes[at++];
      zigzag |= (long) (next & 0x7F) << shift;
      if (next >= 0) {
        if (shift == Long.SIZE - 1 && next > 1) {
          break;
        }
        position = at;
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
    throw corrupt("a number of more than 64 bits");
  }

  int readInt() {
    int start = position;
    long number = readLong();
    if (number != (int) number || position - start > 5) {
      throw corrupt("an int of more than 32 bits");
    }
    return (int) number;
  }

  /** Reads a union's branch or an enum's symbol. */
  int readIndex(int choices) {
    int index = readInt();
    if (index < 0 || index >= choices) {
      throw corrupt("choice " + index + " of a union or enum that has " + choices);
    }
    return index;
  }

  boolean readBoolean() {
    byte value = bytes[take(1)];
    if (value != 0 && value != 1) {
      throw corrupt("a boolean that is neither 0 nor 1");
    }
    return value == 1;
  }

  float readFloat() {
    return Float.intBitsToFloat(ByteWords.getInt(bytes, take(Float.BYTES)));
  }

  double readDouble() {
    return Double.longBitsToDouble(ByteWords.getLong(bytes, take(Double.BYTES)));
  }
}
