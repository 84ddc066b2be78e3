package io.dicut.serdes.internal.protobuf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.text.Text;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds which message of its schema a Protobuf record holds, and reads it. Almost any bytes parse
 * as almost any message, so the message is never guessed.
 *
 * <p>Confluent's serializers write a path of indexes after the schema id, wherever that id is.
 * Apicurio's write the message's name in a delimited {@code Ref} message, then perhaps the path.
 * Others, such as kafkajs, write neither.
 */
public final class FramedProtobuf {
  /** The serde property that says whether the indexes of nested messages count map fields. */
  private static final String COUNTS_MAPS = "protobuf.index.counts.maps";

  private static final byte REF_NAME_TAG = 0x0A;
  // The length of the Ref, the tag of its one field, and the length of the name.
  private static final int REF_HEAD = 3;
  // A lower byte would be the tag of a field numbered 0, so no message starts with one.
  private static final int LEAST_TAG = 8;

  private final ProtoFile file;
  private final Field root;
  private final String property;
  private final @Nullable String givenName;
  private final String countsMaps;
  private final ProtobufInput in = new ProtobufInput();
  private final Map<MessageType, ProtobufReader> readers = new HashMap<>();
  private byte[] lastRef = {};
  private @Nullable MessageType lastNamed;
  private @Nullable MessageType unnamed;

  /** The serde {@code property} names the message of those records that do not name their own. */
  public FramedProtobuf(
      ProtoFile file, Field root, String property, Map<String, Object> properties) {
    this.file = file;
    this.root = root;
    this.property = property;
    Object given = properties.get(property);
    givenName = given == null ? null : given.toString().strip();
    countsMaps = String.valueOf(properties.get(COUNTS_MAPS)).strip().toLowerCase(Locale.ROOT);
  }

  /** Reads the data from {@code offset} on, which may begin by naming its message. */
  public void read(byte[] bytes, int offset) {
    in.reset(bytes, offset);
    MessageType named = readRef();
    int start = in.at;
    boolean mustBePath = start < bytes.length && bytes[start] >= 0 && bytes[start] < LEAST_TAG;
    MessageType type = mustBePath || (named == null && start < bytes.length) ? followPath() : null;
    if (type == null && mustBePath) {
      throw unknownPath();
    }
    if (type == null) {
      in.at = start;
      type = named != null ? named : unnamed();
    }
    readMessage(type, bytes, in.at);
  }

  /** Reads a message whose path is in a header, from {@code pathOffset} to the header's end. */
  public void read(byte[] header, int pathOffset, byte[] body) {
    in.reset(header, pathOffset);
    MessageType type = followPath();
    if (type == null || in.at < in.end) {
      throw unknownPath();
    }
    readMessage(type, body, 0);
  }

  private void readMessage(MessageType type, byte[] bytes, int offset) {
    readers.computeIfAbsent(type, ProtobufReader::new).read(bytes, offset, root);
  }

  /** Reads Apicurio's {@code Ref} if one comes next, and returns the message that it names. */
  private @Nullable MessageType readRef() {
    byte[] bytes = in.bytes;
    int at = in.at;
    if (in.end - at <= REF_HEAD
        || bytes[at + 1] != REF_NAME_TAG
        || bytes[at + 2] <= 0
        || bytes[at] != bytes[at + 2] + 2
        || bytes[at] >= in.end - at) {
      return null;
    }
    int end = at + 1 + bytes[at];
    if (!Arrays.equals(bytes, at, end, lastRef, 0, lastRef.length)) {
      String name = new String(bytes, at + REF_HEAD, end - at - REF_HEAD, ISO_8859_1);
      if (!name.matches("[A-Za-z_][\\w.]*")) {
        return null;
      }
      lastNamed = file.named(name);
      if (lastNamed == null) {
        throw in.corrupt(
            "it names the message " + Text.quote(name) + ", and the schema has " + messages());
      }
      lastRef = Arrays.copyOfRange(bytes, at, end);
    }
    in.at = end;
    return lastNamed;
  }

  /**
   * Reads a path of message indexes, and returns its message, or null if the schema has none there.
   * A path is a count and that many indexes, as zigzag varints. A count of 0 means the path [0].
   *
   * <p>Serializers number nested messages in two ways. Java's counts the messages in the schema's
   * text. Python's also counts the entry type that protoc makes for each map field. Both are
   * followed, and a path that leads to two different messages is refused.
   */
  private @Nullable MessageType followPath() {
    long count = in.readLong();
    MessageType byText =
        count < 0
            ? null
            : count == 0
                ? pick(file.topLevel(), 0)
                : in.at == in.end ? null : pick(file.topLevel(), in.readLong());
    MessageType withMaps = byText;
    for (long step = 1; step < count; step++) {
      List<MessageType> nested = byText == null ? List.of() : byText.nested;
      List<@Nullable MessageType> nestedWithMaps =
          withMaps == null ? List.of() : withMaps.nestedWithMaps;
      if (in.at == in.end || (nested.isEmpty() && nestedWithMaps.isEmpty())) {
        return null;
      }
      long index = in.readLong();
      byText = countsMaps.equals("true") ? null : pick(nested, index);
      withMaps = countsMaps.equals("false") ? null : pick(nestedWithMaps, index);
    }
    if (byText != null && withMaps != null && !byText.equals(withMaps)) {
      throw BadRecordException.ofLayout(
          "the message index means %s if map fields are counted, as by Python's serializer, and %s if not, as by Java's; say which with --command-property %s=true or false"
              .formatted(Text.quote(withMaps.fullName), Text.quote(byText.fullName), COUNTS_MAPS));
    }
    return byText != null ? byText : withMaps;
  }

  private static @Nullable MessageType pick(
      List<? extends @Nullable MessageType> types, long index) {
    return index >= 0 && index < types.size() ? types.get((int) index) : null;
  }

  /** Returns the message of a record that names none. */
  private MessageType unnamed() {
    if (unnamed == null) {
      List<MessageType> choices = file.topLevel();
      unnamed =
          givenName != null ? file.named(givenName) : choices.size() == 1 ? choices.get(0) : null;
    }
    if (unnamed == null) {
      throw BadRecordException.ofLayout(
          givenName != null
              ? "%s is %s, but the schema has %s"
                  .formatted(property, Text.quote(givenName), messages())
              : "the Protobuf data does not say which message it is, and its schema has %s; name it with --command-property %s=NAME"
                  .formatted(messages(), property));
    }
    return unnamed;
  }

  private BadRecordException unknownPath() {
    return in.corrupt("it names a message that the schema lacks");
  }

  private String messages() {
    List<String> names = file.topLevel().stream().map(type -> type.fullName).toList();
    return names.isEmpty() ? "no message" : Text.excerpt(String.join(", ", names));
  }
}
