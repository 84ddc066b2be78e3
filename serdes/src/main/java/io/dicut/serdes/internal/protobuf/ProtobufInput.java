package io.dicut.serdes.internal.protobuf;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Limits;

/** A cursor over Protobuf's wire format that trusts no length it reads. */
final class ProtobufInput {
  byte[] bytes = {};
  int at;

  /** Where the message that is being read ends. */
  int end;

  static BadRecordException corrupt(String fault) {
    return new BadRecordException("the Protobuf data does not match its schema: " + fault);
  }

  void reset(byte[] data, int from) {
    bytes = data;
    at = from;
    end = data.length;
  }

  long readVarint() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = bytes[take(1)];
      value |= (long) (next & 0x7f) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw corrupt("a number of more than 64 bits");
  }

  /** Reads a length, and returns where what has that length ends. */
  int readEnd() {
    long length = readVarint();
    at = take(length);
    return at + (int) length;
  }

  /** Passes over some bytes, and returns where they start. */
  int take(long count) {
    if (count < 0 || count > end - at) {
      throw corrupt("a field of " + count + " bytes where " + (end - at) + " are left");
    }
    int start = at;
    at += (int) count;
    return start;
  }

  void skip(int wireType, int depth) {
    switch (wireType) {
      case 0 -> readVarint();
      case 1 -> take(Long.BYTES);
      case 2 -> take(readVarint());
      case 3 -> skipGroup(depth + 1);
      case 5 -> take(Integer.BYTES);
      default -> throw corrupt("a field of the wire type " + wireType);
    }
  }

  private void skipGroup(int depth) {
    if (depth > Limits.NESTING) {
      throw Limits.tooDeep();
    }
    for (int type = (int) readVarint() & 7; type != 4; type = (int) readVarint() & 7) {
      skip(type, depth);
    }
  }

  static long unzigzag(long value) {
    return (value >>> 1) ^ -(value & 1);
  }
}
