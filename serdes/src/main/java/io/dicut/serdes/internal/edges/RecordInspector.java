package io.dicut.serdes.internal.edges;

import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.Unpacker;
import io.dicut.serdes.internal.events.Change;
import io.dicut.serdes.internal.events.Wrappers;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.serdes.internal.wire.Part;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Shows all that a record holds beside what the decoder makes of it. For samples: it is slow. */
public final class RecordInspector implements AutoCloseable {
  /**
   * One record as it would be read.
   *
   * @param layout the format, in words
   * @param fields the values of its row, by their paths
   * @param paths the paths of the source and the target; none if it names no edge
   * @param fault why it is a bad record, if it is
   */
  public record Seen(
      Change.Kind kind,
      Format format,
      String layout,
      boolean changeEvent,
      Map<String, String> fields,
      List<String> paths,
      boolean keyIsAnEnd,
      @Nullable DeleteRule suspectedDelete,
      @Nullable BadRecordException fault) {
    public List<String> ends() {
      return paths.stream().map(path -> fields.getOrDefault(path, "")).toList();
    }
  }

  private final EdgeDecoder decoder;
  private final FieldTree everything = FieldTree.ofEverything();
  private final Unpacker unpacker = new Unpacker();
  private final PayloadReader values;

  public RecordInspector(String topic, Decoding decoding, @Nullable SchemaRegistry registry) {
    decoder = new EdgeDecoder(topic, decoding, registry);
    values = new PayloadReader(topic, Part.VALUE, decoding, registry, everything.root());
  }

  /** Reads a record. Only a {@link RegistryException} is thrown. */
  public Seen inspect(byte @Nullable [] key, byte @Nullable [] value, Headers headers) {
    Change change = new Change();
    BadRecordException fault = null;
    try {
      change = decoder.decode(key, value, headers);
    } catch (BadRecordException e) {
      fault = e;
    }
    boolean read = value != null && fill(value, headers);
    Wrappers event = decoder.wrappers();
    String prefix = read && !event.rowPath().isEmpty() ? event.rowPath() + "." : "";
    Map<String, String> fields = new LinkedHashMap<>();
    if (read) {
      everything
          .values()
          .forEach(
              (path, text) -> {
                if (path.startsWith(prefix)) {
                  fields.put(path.substring(prefix.length()), text);
                }
              });
    }
    List<String> paths = new ArrayList<>();
    if (change.kind() == Change.Kind.EDGE) {
      for (Field end : List.of(change.ends().source(), change.ends().target())) {
        paths.add(
            end.path().startsWith(prefix) ? end.path().substring(prefix.length()) : end.path());
        fields.put(paths.get(paths.size() - 1), end.text());
      }
    }
    boolean keyIsAnEnd = key != null && fault == null && decoder.keyNamesVertex(key, headers);
    return new Seen(
        change.kind(),
        read ? values.format() : Format.AUTO,
        read ? layout(event) : "",
        read && event.wasEnvelope(),
        fields,
        paths,
        keyIsAnEnd,
        change.suspectedDelete(),
        fault);
  }

  private boolean fill(byte[] value, Headers headers) {
    everything.clear();
    boolean read = false;
    try {
      read = values.read(value, headers);
      unpacker.unpack(everything);
    } catch (BadRecordException e) {
      // The decoder has met the same fault, if it is one that matters.
    }
    return read;
  }

  private String layout(Wrappers event) {
    String format =
        switch (values.format()) {
          case AVRO -> "Avro";
          case PROTOBUF -> "Protobuf";
          case JSON -> "JSON";
          case TEXT -> "text";
          case AUTO, DEBEZIUM -> "objects from the serde";
        };
    return (event.wasEnvelope() ? "Debezium events in " : "")
        + format
        + (values.wasRegistered() ? " with a registry's schema id" : "");
  }

  @Override
  public void close() {
    try (decoder) {
      values.close();
    }
  }
}
