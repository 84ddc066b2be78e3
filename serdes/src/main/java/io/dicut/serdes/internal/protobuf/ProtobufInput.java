package io.dicut.serdes.internal.protobuf;

import io.dicut.rows.internal.fields.Limits;
import io.dicut.serdes.internal.wire.BinaryInput;

/** Reads and skips the fields of Protobuf's wire format. */
final class ProtobufInput extends BinaryInput {
  ProtobufInput() {
    super("Protobuf");
  }

  /** Reads a length, and returns where what has that length ends. */
  int readEnd() {
    long length = readVarint();
    at = take(length);
    return at + (int) length;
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
    Limits.checkDepth(depth);
    for (int type = (int) readVarint() & 7; type != 4; type = (int) readVarint() & 7) {
      skip(type, depth);
    }
  }
}
