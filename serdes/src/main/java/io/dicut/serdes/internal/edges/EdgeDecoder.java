package io.dicut.serdes.internal.edges;

import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.ends.Row;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.serdes.internal.events.Change;
import io.dicut.serdes.internal.events.Change.Kind;
import io.dicut.serdes.internal.events.ConnectDecimals;
import io.dicut.serdes.internal.events.Wrappers;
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
  private final boolean usesKey;
  private final boolean usesKeyOnly;
  private final FieldTree value;
  private final FieldTree key;
  private final Wrappers wrappers;
  private final Row bareKeyRow;
  private final Row wrappedKeyRow;
  private final Field keyPayload;
  private final ConnectDecimals keyDecimals = new ConnectDecimals();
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
    RowRules rules = decoding.rules();
    value = rules.newTree("");
    key = rules.newTree("key");
    usesKey = isInKey(rules.source()) || isInKey(rules.target()) || isInKey(rules.weight());
    usesKeyOnly = isInKey(rules.source()) && isInKey(rules.target());
    try {
      wrappers = new Wrappers(decoding.format() == Format.DEBEZIUM, rules, value, key.root());
      // A key that holds the ends, as that of a join table does, names them as the value would.
      bareKeyRow = new Row(rules, usesKey ? value : key, List.of(), key.root());
      wrappedKeyRow = new Row(rules, usesKey ? value : key, List.of("payload"), key.root());
    } catch (IllegalArgumentException e) {
      throw new ConfigException(String.valueOf(e.getMessage()));
    }
    keyPayload = key.root().isLeaf() ? Ends.NONE.source() : key.root().add("payload");
    keys = new PayloadReader(topic, Part.KEY, decoding, registry, key.root());
    try {
      values = new PayloadReader(topic, Part.VALUE, decoding, registry, value.root());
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
    value.clear();
    key.clear();
    if (valueBytes == null) {
      return deleteByKey(keyBytes, headers);
    }
    if (usesKey) {
      readRequiredKey(keyBytes, headers);
    }
    if (!readValue(valueBytes, headers)) {
      return change.set(Kind.NOTHING, Ends.NONE);
    }
    wrappers.interpret(change, valueBytes, headers);
    return change.kind() == Kind.DELETE ? deleteByKey(keyBytes, headers) : change;
  }

  private void readRequiredKey(byte @Nullable [] bytes, Headers headers) {
    if (bytes == null) {
      throw new BadRecordException("the key is null, and an endpoint is to be read from it");
    }
    try {
      readKey(bytes, headers);
    } catch (BadRecordException e) {
      throw e.reworded("in the key: " + e.getMessage());
    }
  }

  /** Returns false for a comment. */
  private boolean readValue(byte[] bytes, Headers headers) {
    if (!usesKeyOnly
        || (decoding.rules().weight() != null && !isInKey(decoding.rules().weight()))) {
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
      value.clear();
    }
    return true;
  }

  /** A delete is never a bad record: a key that does not name the ends is simply opaque. */
  private Change deleteByKey(byte @Nullable [] bytes, Headers headers) {
    change.set(Kind.DELETE, Ends.NONE);
    if (bytes == null || !(usesKeyOnly || (!usesKey && keys.mayBeObject(bytes, headers)))) {
      return change;
    }
    key.clear();
    try {
      readKey(bytes, headers);
    } catch (BadRecordException e) {
      return change;
    }
    if (!usesKeyOnly && key.root().content() != Content.OBJECT) {
      return change;
    }
    Ends ends = bareKeyRow.known();
    ends = ends != null ? ends : wrappedKeyRow.known();
    return ends != null ? change.set(Kind.DELETE_EDGE, ends) : change;
  }

  private void readKey(byte[] bytes, Headers headers) {
    keys.read(bytes, headers);
    if (keyPayload.isPresent()) {
      keyDecimals.convert(bytes, keyPayload);
    }
  }

  private static boolean isInKey(@Nullable String path) {
    return path != null && (path.equals("key") || path.startsWith("key."));
  }

  Wrappers wrappers() {
    return wrappers;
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
