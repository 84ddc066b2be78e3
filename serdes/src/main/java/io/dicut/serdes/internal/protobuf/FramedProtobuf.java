package io.dicut.serdes.internal.protobuf;

import io.dicut.rows.internal.fields.Field;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads what follows Confluent's prefix: the path to a message in its file, then the message. */
public final class FramedProtobuf {
  private final ProtoFile file;
  private final Field root;
  private final ProtobufInput in = new ProtobufInput();
  private final Map<MessageType, ProtobufReader> readers = new HashMap<>();

  public FramedProtobuf(ProtoFile file, Field root) {
    this.file = file;
    this.root = root;
  }

  public void read(byte[] bytes, int offset) {
    in.reset(bytes, offset);
    MessageType type = followPath();
    if (type == null) {
      // kafkajs writes no path, and means the first message. No tag reads as a path this short.
      if (file.topLevel().isEmpty()
          || (offset < bytes.length && bytes[offset] >= 0 && bytes[offset] < Byte.SIZE)) {
        throw ProtobufInput.corrupt("it names a message that the schema lacks");
      }
      type = file.topLevel().get(0);
      in.at = offset;
    }
    readers.computeIfAbsent(type, ProtobufReader::new).read(bytes, in.at, root);
  }

  /** A count and that many indexes, as zigzag varints; a count of 0 stands for the path [0]. */
  private @Nullable MessageType followPath() {
    long count = in.at < in.end ? ProtobufInput.unzigzag(in.readVarint()) : -1;
    List<MessageType> choices = file.topLevel();
    MessageType type = count == 0 && !choices.isEmpty() ? choices.get(0) : null;
    for (long step = 0; step < count; step++) {
      long index =
          choices.isEmpty() || in.at == in.end ? -1 : ProtobufInput.unzigzag(in.readVarint());
      if (index < 0 || index >= choices.size()) {
        return null;
      }
      type = choices.get((int) index);
      choices = type.nested;
    }
    return type;
  }
}
