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
    NULL(0),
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

  /** What a message stands for in a row. */
  enum Kind {
    /** A record of its members. */
    RECORD,
    /**
     * Just the member that it holds, as {@code StringValue} and the parts of a {@code Struct} do.
     */
    WRAPPER,
    /** A number, whose member 1 is its text. */
    TEXT_DECIMAL,
    /** A number, whose member 1 is its digits in two's complement and member 3 their scale. */
    BINARY_DECIMAL;

    static Kind of(String fullName) {
      if (fullName.matches(
          "google\\.protobuf\\.(Struct|(String|Bytes|Bool|U?Int32|U?Int64|Float|Double|List)?Value)")) {
        return WRAPPER;
      }
      return switch (fullName) {
        case "google.type.Decimal" -> TEXT_DECIMAL;
        case "confluent.type.Decimal" -> BINARY_DECIMAL;
        default -> RECORD;
      };
    }
  }

  /**
   * One field of a message.
   *
   * @param symbols the names of an enum's numbers
   * @param declaredDefault the text of proto2's {@code [default = ...]}
   */
  public record Member(
      String name,
      Scalar scalar,
      Count count,
      @Nullable MessageType message,
      Map<Integer, String> symbols,
      @Nullable String declaredDefault) {}

  /** The enum whose one value is a null inside a {@code Struct}. */
  static final String NULL_ENUM = "google.protobuf.NullValue";

  final SortedMap<Integer, Member> members = new TreeMap<>();
  final List<MessageType> nested = new ArrayList<>();

  /**
   * The nested messages as protoc numbers them. Each map field adds an entry type, which is null
   * here.
   */
  final List<@Nullable MessageType> nestedWithMaps = new ArrayList<>();

  final String fullName;
  final Kind kind;

  MessageType(String fullName) {
    this.fullName = fullName;
    kind = Kind.of(fullName);
  }
}
