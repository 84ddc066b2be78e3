package io.dicut.serdes.internal.protobuf;

import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.Limits;
import io.dicut.rows.internal.text.Text;
import io.dicut.serdes.internal.protobuf.MessageType.Count;
import io.dicut.serdes.internal.protobuf.MessageType.Kind;
import io.dicut.serdes.internal.protobuf.MessageType.Member;
import io.dicut.serdes.internal.protobuf.MessageType.Scalar;
import io.dicut.serdes.internal.wire.BinaryInput;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Picks the fields of interest out of one type of message. One instance serves one thread. */
final class ProtobufReader {
  private static final int LENGTH_DELIMITED = 2;
  private static final int DIGITS_TAG = (1 << 3) | LENGTH_DELIMITED;
  private static final int SCALE_TAG = 3 << 3;

  /** A type of message at one field of the tree, with the fields that receive its members. */
  private static final class Binding {
    final int[] numbers;
    final Member[] members;
    final @Nullable Field[] fields;

    Binding(MessageType type, Field field) {
      numbers = type.members.keySet().stream().mapToInt(Integer::intValue).toArray();
      members = type.members.values().toArray(Member[]::new);
      fields = new Field[members.length];
      for (int at = 0; at < members.length; at++) {
        fields[at] = type.kind == Kind.WRAPPER ? field : field.child(members[at].name());
      }
    }
  }

  private final ProtobufInput in = new ProtobufInput();
  private final Map<MessageType, Map<Field, Binding>> bindings = new HashMap<>();
  private final Field entryKey = FieldTree.of("", name -> false).root();
  private final MessageType type;

  ProtobufReader(MessageType type) {
    this.type = type;
  }

  void read(byte[] bytes, int offset, Field root) {
    in.reset(bytes, offset);
    message(type, root, 1);
  }

  private void message(MessageType message, Field field, int depth) {
    Limits.checkDepth(depth);
    Binding binding = bind(message, field);
    // A message that occurs again is merged with the earlier one.
    for (int at = field.isPresent() ? binding.members.length : 0;
        at < binding.members.length;
        at++) {
      setDefault(binding.members[at], binding.fields[at]);
    }
    while (in.at < in.end) {
      long tag = in.readVarint();
      if (tag >>> 3 == 0 || tag >>> 32 != 0) {
        throw in.corrupt("a field numbered " + (tag >>> 3));
      }
      int at = Arrays.binarySearch(binding.numbers, (int) (tag >>> 3));
      Field place = at < 0 ? null : binding.fields[at];
      if (place == null) {
        in.skip((int) tag & 7, depth);
      } else {
        member(binding.members[at], (int) tag & 7, place, depth);
      }
    }
    if (message.kind != Kind.WRAPPER) {
      field.setContainer(Content.OBJECT, binding.members.length);
    }
  }

  private Binding bind(MessageType message, Field field) {
    Map<Field, Binding> ofType = bindings.computeIfAbsent(message, unused -> new HashMap<>());
    Binding binding = ofType.get(field);
    if (binding == null) {
      binding = new Binding(message, field);
      ofType.put(field, binding);
    }
    return binding;
  }

  private static void setDefault(Member member, @Nullable Field field) {
    if (field == null) {
      return;
    }
    String declared = member.declaredDefault();
    if (declared != null && member.scalar() == Scalar.BOOL) {
      field.set(Boolean.parseBoolean(declared) ? Content.TRUE : Content.FALSE);
    } else if (declared != null && member.scalar() != Scalar.BYTES) {
      field.setName(declared);
    } else if (member.count() == Count.IMPLICIT) {
      setZero(member, field);
    }
  }

  private static void setZero(Member member, Field field) {
    switch (member.scalar()) {
      case STRING, BYTES -> field.setName(field.buffer(0), 0, 0);
      case BOOL -> field.set(Content.FALSE);
      case ENUM -> setSymbol(member, 0, field);
      case NULL -> field.set(Content.NULL);
      default -> field.setNumber(0);
    }
  }

  private void member(Member member, int wireType, Field field, int depth) {
    boolean packed =
        member.count() == Count.REPEATED
            && wireType == LENGTH_DELIMITED
            && member.scalar().wireType != LENGTH_DELIMITED;
    if (wireType != member.scalar().wireType && !packed) {
      throw in.corrupt("the field " + Text.quote(member.name()) + " is not of its type");
    }
    if (packed || member.count() == Count.MAP) {
      int outerEnd = in.end;
      in.end = in.readEnd();
      if (packed) {
        while (in.at < in.end) {
          item(member, field, depth);
        }
      } else {
        entry(Objects.requireNonNull(member.message()), field, depth);
      }
      in.end = outerEnd;
    } else if (member.count() == Count.REPEATED) {
      item(member, field, depth);
    } else {
      value(member, field, depth);
    }
  }

  private void item(Member member, Field array, int depth) {
    int index = array.isPresent() ? array.length() : 0;
    Field item = array.startItem(index);
    if (item == null) {
      in.skip(member.scalar().wireType, depth);
    } else {
      value(member, item, depth);
    }
    array.endItem();
    array.setContainer(Content.ARRAY, index + 1);
  }

  /** Reads an entry twice, since its key may follow its value. */
  private void entry(MessageType entry, Field map, int depth) {
    int start = in.at;
    entryPart(entry.members.get(1), 1, entryKey, depth);
    in.at = start;
    entryPart(entry.members.get(2), 2, map.child(entryKey.text()), depth);
    map.setContainer(Content.OBJECT, map.isPresent() ? map.length() + 1 : 1);
  }

  private void entryPart(@Nullable Member member, int number, @Nullable Field field, int depth) {
    if (member != null) {
      setDefault(member, field);
    }
    while (in.at < in.end) {
      long tag = in.readVarint();
      if (tag >>> 3 == number && member != null && field != null) {
        member(member, (int) tag & 7, field, depth);
      } else {
        in.skip((int) tag & 7, depth);
      }
    }
  }

  private void value(Member member, Field field, int depth) {
    switch (member.scalar()) {
      case INT32 -> field.setNumber(in.readVarint() << Integer.SIZE >> Integer.SIZE);
      case INT64 -> field.setNumber(in.readVarint());
      case UINT32 -> field.setNumber(in.readVarint() & 0xffffffffL);
      case UINT64 -> field.setUnsigned(in.readVarint());
      case SINT32 -> field.setNumber(BinaryInput.unzigzag(in.readVarint() & 0xffffffffL));
      case SINT64 -> field.setNumber(in.readLong());
      case BOOL -> field.set(in.readVarint() == 0 ? Content.FALSE : Content.TRUE);
      case ENUM -> setSymbol(member, (int) in.readVarint(), field);
      case NULL -> {
        in.readVarint();
        field.set(Content.NULL);
      }
      case FIXED64 -> field.setUnsigned(in.readFixed64());
      case SFIXED64 -> field.setNumber(in.readFixed64());
      case DOUBLE -> field.setDouble(Double.longBitsToDouble(in.readFixed64()));
      case FIXED32 -> field.setNumber(Integer.toUnsignedLong(in.readFixed32()));
      case SFIXED32 -> field.setNumber(in.readFixed32());
      case FLOAT -> field.setFloat(Float.intBitsToFloat(in.readFixed32()));
      case STRING, BYTES, MESSAGE -> delimited(member, field, depth);
    }
  }

  private void delimited(Member member, Field field, int depth) {
    int outerEnd = in.end;
    in.end = in.readEnd();
    MessageType inner = member.message();
    if (inner != null && (inner.kind == Kind.TEXT_DECIMAL || inner.kind == Kind.BINARY_DECIMAL)) {
      decimal(inner, field, depth + 1);
    } else if (inner != null) {
      message(inner, field, depth + 1);
    } else if (member.scalar() == Scalar.STRING) {
      field.setName(in.bytes, in.at, in.end - in.at);
    } else {
      field.setBinary(in.bytes, in.at, in.end - in.at);
    }
    in.at = in.end;
    in.end = outerEnd;
  }

  private void decimal(MessageType decimal, Field field, int depth) {
    int start = in.at;
    // A path may also name the parts of the number.
    if (!field.isLeaf()) {
      message(decimal, field, depth);
      in.at = start;
    }
    int digits = start;
    int length = 0;
    int scale = 0;
    while (in.at < in.end) {
      long tag = in.readVarint();
      if (tag == DIGITS_TAG) {
        length = in.readEnd() - in.at;
        digits = in.take(length);
      } else if (tag == SCALE_TAG) {
        scale = (int) in.readVarint();
      } else {
        in.skip((int) tag & 7, depth);
      }
    }
    if (length == 0) {
      field.setNumber(0);
    } else if (decimal.kind == Kind.BINARY_DECIMAL) {
      field.setDecimal(in.bytes, digits, length, scale);
    } else {
      setDecimalText(field, digits, length);
    }
  }

  /** Sets a decimal from its text. Left as text, 1.500 could be read as fifteen hundred. */
  private void setDecimalText(Field field, int from, int length) {
    field.setName(in.bytes, from, length);
    try {
      field.setDecimal(new BigDecimal(field.text()));
    } catch (NumberFormatException e) {
      // It stays text, which is a fault only if the field is used.
    }
  }

  private static void setSymbol(Member member, int number, Field field) {
    String symbol = member.symbols().get(number);
    if (symbol == null) {
      field.setNumber(number);
    } else {
      field.setName(symbol);
    }
  }
}
