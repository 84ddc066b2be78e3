package io.dicut.serdes.internal.protobuf;

import com.squareup.wire.Syntax;
import com.squareup.wire.schema.Field.Label;
import com.squareup.wire.schema.Location;
import com.squareup.wire.schema.internal.parser.EnumElement;
import com.squareup.wire.schema.internal.parser.FieldElement;
import com.squareup.wire.schema.internal.parser.MessageElement;
import com.squareup.wire.schema.internal.parser.ProtoFileElement;
import com.squareup.wire.schema.internal.parser.ProtoParser;
import com.squareup.wire.schema.internal.parser.TypeElement;
import io.dicut.serdes.internal.protobuf.MessageType.Count;
import io.dicut.serdes.internal.protobuf.MessageType.Member;
import io.dicut.serdes.internal.protobuf.MessageType.Scalar;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The messages of a {@code .proto} text. Wire parses it, but does not link it: a registry does not
 * list well-known imports among the references, and a field of a type that is not at hand can be
 * passed over.
 */
public final class ProtoFile {
  /** The imported types that can hold an end, in the words of their public definitions. */
  private static final List<String> WELL_KNOWN =
      List.of(
          "syntax = \"proto3\"; package google.protobuf;"
              + Stream.of(
                      "String", "Bytes", "Bool", "Int32", "Int64", "UInt32", "UInt64", "Float",
                      "Double")
                  .map(
                      name ->
                          "message %sValue { %s value = 1; }"
                              .formatted(name, name.toLowerCase(Locale.ROOT)))
                  .collect(Collectors.joining()),
          "syntax = \"proto3\"; package confluent.type; message Decimal { bytes value = 1; uint32 precision = 2; int32 scale = 3; }");

  private final Map<String, MessageType> messages = new HashMap<>();
  private final Map<String, Map<Integer, String>> enums = new HashMap<>();
  private final List<Runnable> linking = new ArrayList<>();
  private List<MessageType> topLevel = List.of();

  private ProtoFile() {}

  /** Reads the last of the texts, which may use the types of the others. */
  public static ProtoFile parse(List<String> texts) {
    ProtoFile file = new ProtoFile();
    for (String text : Stream.concat(WELL_KNOWN.stream(), texts.stream()).toList()) {
      ProtoFileElement parsed = ProtoParser.Companion.parse(Location.get("schema"), text);
      String scope = parsed.getPackageName() == null ? "" : parsed.getPackageName() + ".";
      file.topLevel = file.declare(parsed.getTypes(), scope, parsed.getSyntax() == Syntax.PROTO_3);
    }
    file.linking.forEach(Runnable::run);
    return file;
  }

  List<MessageType> topLevel() {
    return topLevel;
  }

  private List<MessageType> declare(
      List<? extends TypeElement> types, String scope, boolean proto3) {
    List<MessageType> declared = new ArrayList<>();
    for (TypeElement type : types) {
      String name = scope + type.getName();
      if (type instanceof EnumElement choices) {
        Map<Integer, String> symbols = new HashMap<>();
        choices
            .getConstants()
            .forEach(constant -> symbols.putIfAbsent(constant.getTag(), constant.getName()));
        enums.put(name, symbols);
      } else if (type instanceof MessageElement element) {
        MessageType message = new MessageType(name);
        messages.put(name, message);
        declared.add(message);
        message.nested.addAll(declare(element.getNestedTypes(), name + ".", proto3));
        linking.add(() -> link(message, element, name, proto3));
      }
    }
    return declared;
  }

  private void link(MessageType message, MessageElement element, String scope, boolean proto3) {
    for (FieldElement field : element.getFields()) {
      Count count =
          field.getLabel() == Label.REPEATED
              ? Count.REPEATED
              : proto3 && field.getLabel() == null ? Count.IMPLICIT : Count.OPTIONAL;
      add(message, field.getTag(), field.getName(), field.getType(), count, scope);
    }
    element.getOneOfs().stream()
        .flatMap(choice -> choice.getFields().stream())
        .forEach(
            field ->
                add(
                    message,
                    field.getTag(),
                    field.getName(),
                    field.getType(),
                    Count.OPTIONAL,
                    scope));
  }

  private void add(
      MessageType message, int number, String name, String type, Count count, String scope) {
    if (type.startsWith("map<")) {
      String[] parts = type.substring("map<".length(), type.length() - 1).split(",", 2);
      MessageType entry = new MessageType("");
      add(entry, 1, "key", parts[0].strip(), Count.IMPLICIT, scope);
      add(entry, 2, "value", parts[1].strip(), Count.IMPLICIT, scope);
      message.members.put(number, new Member(name, Scalar.MESSAGE, Count.MAP, entry, Map.of()));
      return;
    }
    String full = resolve(type, scope);
    if (messages.containsKey(full)) {
      message.members.put(
          number,
          new Member(
              name,
              Scalar.MESSAGE,
              count == Count.IMPLICIT ? Count.OPTIONAL : count,
              messages.get(full),
              Map.of()));
    } else if (enums.containsKey(full)) {
      message.members.put(
          number, new Member(name, Scalar.ENUM, count, null, enums.getOrDefault(full, Map.of())));
    } else {
      Stream.of(Scalar.values())
          .filter(
              scalar ->
                  scalar.name().toLowerCase(Locale.ROOT).equals(type) && scalar != Scalar.MESSAGE)
          .forEach(
              scalar ->
                  message.members.put(number, new Member(name, scalar, count, null, Map.of())));
    }
  }

  /** Looks for a type from the innermost scope outward. */
  private String resolve(String type, String scope) {
    if (type.startsWith(".")) {
      return type.substring(1);
    }
    String full = scope.isEmpty() ? type : scope + "." + type;
    return scope.isEmpty() || messages.containsKey(full) || enums.containsKey(full)
        ? full
        : resolve(type, scope.substring(0, Math.max(0, scope.lastIndexOf('.'))));
  }
}
