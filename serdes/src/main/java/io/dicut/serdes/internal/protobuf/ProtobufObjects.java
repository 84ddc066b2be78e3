package io.dicut.serdes.internal.protobuf;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import io.dicut.rows.internal.fields.Field;
import io.dicut.serdes.internal.protobuf.MessageType.Count;
import io.dicut.serdes.internal.protobuf.MessageType.Member;
import io.dicut.serdes.internal.protobuf.MessageType.Scalar;
import java.util.HashMap;
import java.util.Map;

/**
 * Reads a {@code DynamicMessage} or a generated message. It serialises the message first, so that
 * objects and bytes share one reader.
 */
public final class ProtobufObjects {
  private static final int KEPT_TYPES = 1024;

  private final Map<Descriptor, MessageType> types = new HashMap<>();
  private final Map<Descriptor, ProtobufReader> readers = new HashMap<>();

  public void read(Object object, Field field) {
    if (types.size() >= KEPT_TYPES) {
      types.clear();
      readers.clear();
    }
    Message message = (Message) object;
    readers
        .computeIfAbsent(
            message.getDescriptorForType(), descriptor -> new ProtobufReader(typeOf(descriptor)))
        .read(message.toByteArray(), 0, field);
  }

  private MessageType typeOf(Descriptor descriptor) {
    MessageType type = types.get(descriptor);
    if (type == null) {
      type = new MessageType(descriptor.getFullName());
      types.put(descriptor, type);
      for (FieldDescriptor field : descriptor.getFields()) {
        if (field.getType() != FieldDescriptor.Type.GROUP) {
          type.members.put(field.getNumber(), memberOf(field));
        }
      }
    }
    return type;
  }

  private Member memberOf(FieldDescriptor field) {
    Scalar scalar = Scalar.valueOf(field.getType().name());
    Count count =
        field.isMapField()
            ? Count.MAP
            : field.isRepeated()
                ? Count.REPEATED
                : field.hasPresence() ? Count.OPTIONAL : Count.IMPLICIT;
    Map<Integer, String> symbols = new HashMap<>();
    if (scalar == Scalar.ENUM) {
      field
          .getEnumType()
          .getValues()
          .forEach(symbol -> symbols.putIfAbsent(symbol.getNumber(), symbol.getName()));
    }
    return new Member(
        field.getName(),
        scalar == Scalar.ENUM && field.getEnumType().getFullName().equals(MessageType.NULL_ENUM)
            ? Scalar.NULL
            : scalar,
        count,
        scalar == Scalar.MESSAGE ? typeOf(field.getMessageType()) : null,
        symbols,
        field.hasDefaultValue() ? field.toProto().getDefaultValue() : null);
  }
}
