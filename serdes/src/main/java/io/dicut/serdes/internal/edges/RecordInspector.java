package io.dicut.serdes.internal.edges;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.changes.EventWrappers;
import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Returns all the fields of a record together with how the decoder reads it. It is slow, and is
 * meant for samples.
 */
public final class RecordInspector implements AutoCloseable {
  /**
   * One row of a record as it would be read.
   *
   * @param layout the format, in words
   * @param fields the values of its row, by their paths
   * @param paths the paths of the source and the target; none if it names no edge
   * @param edge the source and the target, after any reversal; none if it names no edge
   * @param id what a later record must have to replace this one; null if none can
   * @param present the paths in the rules that it has
   * @param fault why it is a bad record, if it is
   */
  public record Seen(
      Change.Kind kind,
      Format format,
      String layout,
      boolean changeEvent,
      Map<String, String> fields,
      List<String> paths,
      List<String> edge,
      Identity identity,
      @Nullable String id,
      List<String> present,
      boolean keyIsAnEnd,
      @Nullable DeleteRule suspectedDelete,
      @Nullable BadRecordException fault) {}

  private final EdgeDecoder decoder;

  public RecordInspector(String topic, Decoding decoding, @Nullable SchemaRegistry registry) {
    decoder = new EdgeDecoder(topic, decoding, registry);
  }

  /**
   * Reads a record's first rows, but not their reverse edges. Only a {@link RegistryException} is
   * thrown.
   *
   * @param most how many rows to read, of which there is at least one
   */
  public List<Seen> inspect(
      byte @Nullable [] key, byte @Nullable [] value, Headers headers, long timestamp, int most) {
    List<Seen> rows = new ArrayList<>();
    do {
      BadRecordException fault = null;
      try {
        var unused =
            rows.isEmpty() ? decoder.decode(key, value, headers, timestamp) : decoder.next();
      } catch (BadRecordException e) {
        fault = e;
      }
      if (!decoder.last().isReverse()) {
        rows.add(describe(key, value, headers, fault));
      }
    } while (decoder.hasNext() && rows.size() < most);
    return rows;
  }

  private Seen describe(
      byte @Nullable [] key,
      byte @Nullable [] value,
      Headers headers,
      @Nullable BadRecordException fault) {
    Change change = decoder.last();
    Map<String, String> fields = new LinkedHashMap<>(decoder.fields());
    boolean isEdge = change.kind() == Change.Kind.EDGE;
    boolean read = !fields.isEmpty();
    EventWrappers event = decoder.wrappers();
    String prefix = event.rowPath().isEmpty() ? "" : event.rowPath() + ".";
    List<String> paths = new ArrayList<>();
    if (isEdge) {
      for (Field end : List.of(change.ends().source(), change.ends().target())) {
        paths.add(
            end.path().startsWith(prefix) ? end.path().substring(prefix.length()) : end.path());
        fields.put(paths.get(paths.size() - 1), end.text());
      }
    }
    return new Seen(
        change.kind(),
        read ? decoder.values().format() : Format.AUTO,
        read ? layout(event) : "",
        read && event.wasEnvelope(),
        fields,
        paths,
        isEdge ? List.of(change.source().text(), change.target().text()) : List.of(),
        change.identity(),
        id(change, key),
        value == null ? List.of() : event.pathsPresent(),
        key != null && decoder.keyNamesVertex(key, headers),
        change.suspectedDelete(),
        fault);
  }

  private static @Nullable String id(Change change, byte @Nullable [] key) {
    return switch (change.identity()) {
      case KEY -> new String(Objects.requireNonNull(key), ISO_8859_1);
      case FIELD -> new String(change.id().copy(), ISO_8859_1);
      case PAIR ->
          new String(change.source().copy(), ISO_8859_1)
              + '\t'
              + new String(change.target().copy(), ISO_8859_1);
      case RECORD -> null;
    };
  }

  private String layout(EventWrappers event) {
    PayloadReader values = decoder.values();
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
    decoder.close();
  }
}
