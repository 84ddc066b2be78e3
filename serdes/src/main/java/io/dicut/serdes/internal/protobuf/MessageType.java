package io.dicut.serdes.internal.protobuf;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A message's members by number. They are added after it is made, since types may be recursive. */
public final class MessageType {
  /**
   * How a value is written. The names are those of the language, and the numbers its wire types.
   */
  public enum Scalar {
    INT32(0),
    INT64(0),
    UINT32(0),
    UINT64(0),
    SINT32(0),
    SINT64(0),
    BOOL(0),
    ENUM(0),
    FIXED64(1),
    SFIXED64(1),
    DOUBLE(1),
    STRING(2),
    BYTES(2),
    MESSAGE(2),
    FIXED32(5),
    SFIXED32(5),
    FLOAT(5);

    final int wireType;

    Scalar(int wireType) {
      this.wireType = wireType;
    }
  }

  /** How often a member occurs, and what its absence means. */
  public enum Count {
    /** Absent is absent. */
    OPTIONAL,
    /** Absent is zero or empty, since proto3 does not write those. */
    IMPLICIT,
    REPEATED,
    /** Repeated entries, whose members 1 and 2 are a key and its value. */
    MAP
  }

  /** One field of a message; {@code symbols} are those of an enum. */
  public record Member(
      String name,
      Scalar scalar,
      Count count,
      @Nullable MessageType message,
      Map<Integer, String> symbols) {}

  final SortedMap<Integer, Member> members = new TreeMap<>();
  final List<MessageType> nested = new ArrayList<>();

  /**
   * Whether this only makes its one value nullable, as {@code google.protobuf.StringValue} does.
   */
  final boolean isWrapper;

  MessageType(String fullName) {
    isWrapper =
        fullName.startsWith("google.protobuf.")
            && fullName.endsWith("Value")
            && !fullName.endsWith(".Value")
            && !fullName.endsWith(".ListValue");
  }
}
