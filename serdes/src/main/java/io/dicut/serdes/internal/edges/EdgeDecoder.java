package io.dicut.serdes.internal.edges;

import io.dicut.rows.internal.ends.EndCandidates;
import io.dicut.rows.internal.ends.EndpointPaths;
import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.serdes.internal.events.Change;
import io.dicut.serdes.internal.events.Change.Kind;
import io.dicut.serdes.internal.events.Event;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.serdes.internal.wire.Framing;
import io.dicut.serdes.internal.wire.Part;
import java.util.List;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a record does to the graph. The answer depends on that record alone, never on those
 * before it. One instance serves one thread.
 */
public final class EdgeDecoder implements AutoCloseable {
  private final String topic;
  private final Decoding decoding;
  private final @Nullable SchemaRegistry registry;
  private final EndpointPaths paths;
  private final Field value = Field.root("");
  private final Field key = Field.root("key");
  private final Field connectSchema = value.add("schema");
  private final Field connectPayload = value.add("payload");
  private final Event bareEvent;
  private final Event wrappedEvent;
  private final EndCandidates bareKeyRow;
  private final EndCandidates wrappedKeyRow;
  private final PayloadReader values;
  private final PayloadReader keys;
  private final Change change = new Change();
  private @Nullable VertexKeys vertexKeys;

  /**
   * Creates a decoder for one topic.
   *
   * @throws ConfigException if a field's path, a serde or a schema in the settings is unusable
   */
  public EdgeDecoder(String topic, Decoding decoding, @Nullable SchemaRegistry registry) {
    this.topic = topic;
    this.decoding = decoding;
    this.registry = registry;
    try {
      paths = new EndpointPaths(decoding.sourceField(), decoding.targetField());
    } catch (IllegalArgumentException e) {
      throw new ConfigException(String.valueOf(e.getMessage()));
    }
    bareEvent = new Event(decoding.format() == Format.DEBEZIUM, paths, value, List.of(), key);
    wrappedEvent =
        new Event(decoding.format() == Format.DEBEZIUM, paths, value, List.of("payload"), key);
    // A key that holds the ends, as that of a join table does, names them as the value would.
    bareKeyRow = paths.row(paths.useKey() ? value : key, List.of(), key);
    wrappedKeyRow = paths.row(paths.useKey() ? value : key, List.of("payload"), key);
    keys = new PayloadReader(topic, Part.KEY, decoding, registry, key);
    try {
      values = new PayloadReader(topic, Part.VALUE, decoding, registry, value);
    } catch (ConfigException e) {
      keys.close();
      throw e;
    }
  }

  /**
   * Decodes one record into the decoder's only {@link Change}.
   *
   * @throws BadRecordException if the record is at fault
   * @throws RegistryException if its schema cannot be fetched just now
   */
  public Change decode(byte @Nullable [] keyBytes, byte @Nullable [] valueBytes, Headers headers) {
    value.clearTree();
    key.clearTree();
    if (valueBytes == null) {
      return deleteByKey(keyBytes, headers);
    }
    if (paths.useKey()) {
      readRequiredKey(keyBytes, headers);
    }
    if (!readValue(valueBytes, headers)) {
      return change.set(Kind.NOTHING, Ends.NONE);
    }
    boolean wrapped =
        connectPayload.isPresent() && connectSchema.isPresent() && value.length() == 2;
    (wrapped ? wrappedEvent : bareEvent).interpret(change);
    return change.kind() == Kind.DELETE ? deleteByKey(keyBytes, headers) : change;
  }

  private void readRequiredKey(byte @Nullable [] bytes, Headers headers) {
    if (bytes == null) {
      throw new BadRecordException("the key is null, and an endpoint is to be read from it");
    }
    try {
      keys.read(bytes, headers);
    } catch (BadRecordException e) {
      throw new BadRecordException("in the key: " + e.getMessage());
    }
  }

  /** Returns false for a comment. */
  private boolean readValue(byte[] bytes, Headers headers) {
    if (!paths.useKeyOnly()) {
      return values.read(bytes, headers);
    }
    // The value matters only if it is a change event; otherwise it may be anything.
    try {
      values.read(bytes, headers);
    } catch (BadRecordException e) {
      if (decoding.format() != Format.AUTO
          || Framing.of(bytes, headers, Part.VALUE) == Framing.JSON) {
        throw e;
      }
      value.clearTree();
    }
    return true;
  }

  /** A delete is never a bad record: a key that does not name the ends is simply opaque. */
  private Change deleteByKey(byte @Nullable [] bytes, Headers headers) {
    change.set(Kind.DELETE, Ends.NONE);
    if (bytes == null
        || !(paths.useKeyOnly() || (!paths.useKey() && keys.mayBeObject(bytes, headers)))) {
      return change;
    }
    key.clearTree();
    try {
      keys.read(bytes, headers);
    } catch (BadRecordException e) {
      return change;
    }
    if (!paths.useKeyOnly() && key.content() != Field.Content.OBJECT) {
      return change;
    }
    Ends ends = bareKeyRow.present();
    ends = ends != null ? ends : wrappedKeyRow.present();
    return ends != null && ends.areVertices() ? change.set(Kind.DELETE_EDGE, ends) : change;
  }

  /** Whether the key is just one end of the edge that was decoded last. Never throws. */
  public boolean keyNamesVertex(byte[] keyBytes, Headers headers) {
    if (vertexKeys == null) {
      vertexKeys = new VertexKeys(topic, registry);
    }
    return change.kind() == Kind.EDGE && vertexKeys.namesOneOf(change.ends(), keyBytes, headers);
  }

  @Override
  public void close() {
    try {
      values.close();
    } finally {
      keys.close();
    }
  }
}
