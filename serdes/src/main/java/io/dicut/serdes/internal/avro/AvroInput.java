package io.dicut.serdes.internal.avro;

import io.dicut.serdes.internal.wire.BinaryInput;

/** Reads the values that only Avro's binary encoding has. */
final class AvroInput extends BinaryInput {
  AvroInput() {
    super("Avro");
  }

  int readInt() {
    int start = at;
    long number = readLong();
    if (number != (int) number || at - start > 5) {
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
}
