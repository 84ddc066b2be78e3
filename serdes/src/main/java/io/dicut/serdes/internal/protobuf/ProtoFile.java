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
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The messages of a {@code .proto} text. Square's Wire library parses it. Wire's linker is not
 * used, because it fails on a missing type, whereas such a field can simply be skipped.
 */
public final class ProtoFile {
  private final Map<String, MessageType> messages = new HashMap<>();
  private final Map<String, Map<Integer, String>> enums = new HashMap<>();
  private final Set<MessageType> mapEntries = new HashSet<>();
  private final List<Runnable> linking = new ArrayList<>();
  private List<MessageType> topLevel = List.of();

  private ProtoFile() {}

  /** Reads the last of the texts, which may use the types of the others. */
  public static ProtoFile parse(List<String> texts) {
    ProtoFile file = new ProtoFile();
    for (ProtoFileElement parsed :
        Stream.concat(BuiltInTypes.FILES.stream(), texts.stream().map(ProtoFile::parseText))
            .toList()) {
      String scope = parsed.getPackageName() == null ? "" : parsed.getPackageName() + ".";
      file.topLevel = file.declare(parsed.getTypes(), scope, parsed.getSyntax() == Syntax.PROTO_3);
    }
    file.linking.forEach(Runnable::run);
    return file;
  }

  static ProtoFileElement parseText(String text) {
    return ProtoParser.Companion.parse(Location.get("schema"), text);
  }

  /**
   * Returns the message of this file with that name, which may lack its package. The least nested
   * one is meant, and null is returned if there are two such.
   */
  @Nullable MessageType named(String name) {
    for (List<MessageType> level = topLevel;
        !level.isEmpty();
        level = level.stream().flatMap(type -> type.nested.stream()).toList()) {
      List<MessageType> found =
          level.stream().filter(type -> ("." + type.fullName).endsWith("." + name)).toList();
      if (!found.isEmpty()) {
        return found.size() == 1 ? found.get(0) : null;
      }
    }
    return null;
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
        if (isMapEntry(element)) {
          mapEntries.add(message);
        }
        message.nested.addAll(declare(element.getNestedTypes(), name + ".", proto3));
        numberWithMaps(message, element);
        linking.add(() -> link(message, element, proto3));
      }
    }
    return declared;
  }

  /** Lists the nested messages and the map fields together, in the order of the text. */
  private void numberWithMaps(MessageType message, MessageElement element) {
    Map<Location, @Nullable MessageType> ordered =
        new TreeMap<>(
            Comparator.comparingInt(Location::getLine).thenComparingInt(Location::getColumn));
    for (TypeElement type : element.getNestedTypes()) {
      if (type instanceof MessageElement) {
        ordered.put(type.getLocation(), messages.get(message.fullName + "." + type.getName()));
      }
    }
    for (FieldElement field : element.getFields()) {
      if (field.getType().startsWith("map<")) {
        ordered.put(field.getLocation(), null);
      }
    }
    message.nestedWithMaps.addAll(ordered.values());
  }

  private void link(MessageType message, MessageElement element, boolean proto3) {
    boolean implicit = proto3 || mapEntries.contains(message);
    for (FieldElement field : element.getFields()) {
      Count count =
          field.getLabel() == Label.REPEATED
              ? Count.REPEATED
              : implicit && (field.getLabel() == null || !proto3) ? Count.IMPLICIT : Count.OPTIONAL;
      add(
          message,
          field.getTag(),
          member(
              field.getName(), field.getType(), count, field.getDefaultValue(), message.fullName));
    }
    element.getOneOfs().stream()
        .flatMap(choice -> choice.getFields().stream())
        .forEach(
            field ->
                add(
                    message,
                    field.getTag(),
                    member(
                        field.getName(), field.getType(), Count.OPTIONAL, null, message.fullName)));
  }

  private static void add(MessageType message, int number, @Nullable Member member) {
    if (member != null) {
      message.members.put(number, member);
    }
  }

  /** Returns null for a member whose type is unknown. */
  private @Nullable Member member(
      String name, String type, Count count, @Nullable String declaredDefault, String scope) {
    if (type.startsWith("map<")) {
      String[] parts = type.substring("map<".length(), type.length() - 1).split(",", 2);
      MessageType entry = new MessageType("");
      add(entry, 1, member("key", parts[0].strip(), Count.IMPLICIT, null, scope));
      add(entry, 2, member("value", parts[1].strip(), Count.IMPLICIT, null, scope));
      return new Member(name, Scalar.MESSAGE, Count.MAP, entry, Map.of(), null);
    }
    String full = resolve(type, scope);
    MessageType message = messages.get(full);
    if (message != null) {
      Count repeated = mapEntries.contains(message) ? Count.MAP : Count.REPEATED;
      return new Member(
          name,
          Scalar.MESSAGE,
          count == Count.REPEATED ? repeated : Count.OPTIONAL,
          message,
          Map.of(),
          null);
    }
    Map<Integer, String> symbols = enums.get(full);
    if (symbols != null) {
      Scalar scalar = full.equals(MessageType.NULL_ENUM) ? Scalar.NULL : Scalar.ENUM;
      return new Member(name, scalar, count, null, symbols, declaredDefault);
    }
    return Stream.of(Scalar.values())
        .filter(
            scalar ->
                scalar.name().toLowerCase(Locale.ROOT).equals(type) && scalar != Scalar.MESSAGE)
        .map(scalar -> new Member(name, scalar, count, null, Map.of(), declaredDefault))
        .findFirst()
        .orElse(null);
  }

  /**
   * Recognises a map's entry type. A registry may write a map as such a message and a repeated
   * field of it.
   */
  private static boolean isMapEntry(MessageElement element) {
    return element.getOptions().stream()
        .anyMatch(
            option ->
                option.getName().equals("map_entry")
                    && option.getValue().toString().equals("true"));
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
