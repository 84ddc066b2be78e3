package io.dicut.serdes.internal.edges;

import io.dicut.rows.internal.changes.AllFields;
import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.changes.Change.Kind;
import io.dicut.rows.internal.changes.ChangeReader;
import io.dicut.rows.internal.changes.ConnectTypes;
import io.dicut.rows.internal.changes.EventWrappers;
import io.dicut.rows.internal.changes.Row;
import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.ends.Template;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.serdes.internal.wire.Framing;
import io.dicut.serdes.internal.wire.RecordPart;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a Kafka record into its change to the graph. The result depends only on that record,
 * never on earlier ones. One instance serves one thread.
 */
public final class EdgeDecoder implements AutoCloseable {
  private final String topic;
  private final Decoding decoding;
  private final @Nullable SchemaRegistry registry;
  private final boolean usesKey;
  private final boolean needsKey;
  private final boolean endsAreInKey;
  private final boolean idUsesKey;
  private final boolean needsValue;
  private final FieldTree value;
  private final FieldTree key;
  private final EventWrappers wrappers;
  private final Row bareKeyRow;
  private final Row wrappedKeyRow;
  private final Field keyPayload;
  private final ConnectTypes keyTypes = new ConnectTypes();
  private final PayloadReader values;
  private final PayloadReader keys;
  private final ChangeReader changes;
  private final AllFields allFields = new AllFields();
  private @Nullable PayloadReader allValues;
  private @Nullable VertexKeys vertexKeys;

  // The record that is being decoded.
  private byte @Nullable [] keyBytes;
  private byte @Nullable [] valueBytes;
  private Headers headers = new RecordHeaders();
  private @Nullable Map<String, String> allValuesRead;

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
    List<RowRules.Use> uses = rules.usesWithEnds();
    Predicate<RowRules.Use> touchesKey =
        use -> Template.pathsOf(use).stream().anyMatch(EdgeDecoder::isInKey);
    Predicate<RowRules.Use> liesInKey =
        use -> Template.pathsOf(use).stream().allMatch(EdgeDecoder::isInKey);
    needsKey =
        uses.stream()
            .filter(use -> use.isEnd() || use.role().equals("weight"))
            .anyMatch(touchesKey);
    usesKey = uses.stream().anyMatch(touchesKey);
    endsAreInKey = uses.stream().filter(RowRules.Use::isEnd).filter(liesInKey).count() == 2;
    idUsesKey = uses.stream().filter(use -> use.role().equals("id")).anyMatch(touchesKey);
    needsValue = !endsAreInKey || !uses.stream().allMatch(liesInKey);
    // If a flag names the whole key, or an end or the id inside it, the key is
    // read only through those paths.
    boolean onlyByPaths =
        needsKey
            || idUsesKey
            || uses.stream().anyMatch(use -> Template.pathsOf(use).contains("key"));
    changes = new ChangeReader(rules, this::interpret);
    try {
      wrappers =
          new EventWrappers(
              decoding.format() == Format.DEBEZIUM,
              rules,
              value,
              key.root(),
              this::operationHeader);
      // Otherwise a delete's key may hold the ends under the same names as a value
      // would. A join table's key does.
      bareKeyRow = Row.at(rules, onlyByPaths ? value : key, List.of(), key.root());
      wrappedKeyRow = Row.at(rules, onlyByPaths ? value : key, List.of("payload"), key.root());
    } catch (IllegalArgumentException e) {
      throw new ConfigException(String.valueOf(e.getMessage()));
    }
    keyPayload = key.root().isLeaf() ? Ends.NONE.source() : key.root().add("payload");
    keys = new PayloadReader(topic, RecordPart.KEY, decoding, registry, key.root());
    try {
      values = new PayloadReader(topic, RecordPart.VALUE, decoding, registry, value.root());
    } catch (ConfigException e) {
      keys.close();
      throw e;
    }
  }

  /**
   * Decodes a record's first row into the decoder's only {@link Change}.
   *
   * @throws BadRecordException if the record is at fault
   * @throws RegistryException if its schema cannot be fetched just now
   */
  public Change decode(
      byte @Nullable [] key, byte @Nullable [] value, Headers headers, long timestamp) {
    keyBytes = key;
    valueBytes = value;
    this.headers = headers;
    allValuesRead = null;
    try {
      return changes.read(key, timestamp);
    } catch (BadRecordException e) {
      throw e.listing(() -> fields().keySet());
    }
  }

  /** Tells whether the record has another row. A bad row does not end it. */
  public boolean hasNext() {
    return changes.hasNext();
  }

  /** Decodes the record's next row, as {@link #decode} does the first. */
  public Change next() {
    try {
      return changes.next();
    } catch (BadRecordException e) {
      throw e.listing(() -> fields().keySet());
    }
  }

  /** Decodes a record that has no timestamp. */
  public Change decode(byte @Nullable [] key, byte @Nullable [] value, Headers headers) {
    return decode(key, value, headers, -1);
  }

  /** Returns the change of the record that was decoded last, even if that was a bad one. */
  public Change last() {
    return changes.last();
  }

  private void interpret(Change change) {
    byte[] bytes = valueBytes;
    if (change.item() == 0) {
      value.clear();
      key.clear();
    }
    if (bytes == null) {
      change.setTombstone();
    } else if (change.item() > 0) {
      wrappers.interpret(change, bytes, 0, bytes.length);
    } else {
      if (usesKey) {
        readNamedKey();
      }
      if (readValue(bytes)) {
        wrappers.interpret(change, bytes, 0, bytes.length);
      }
    }
    if (change.kind().isDelete() && decoding.rules().each() == null) {
      nameDeleteByKey(change);
    }
  }

  private void readNamedKey() {
    if (keyBytes == null && needsKey) {
      throw new BadRecordException("the key is null, and an endpoint is to be read from it");
    }
    try {
      if (keyBytes != null) {
        readKey(keyBytes);
      }
    } catch (BadRecordException e) {
      throw e.reworded("in the key: " + e.getMessage());
    }
  }

  /** Returns false for a comment. */
  private boolean readValue(byte[] bytes) {
    if (needsValue) {
      return values.read(bytes, headers);
    }
    // The value matters only if it is a change event; otherwise it may be anything.
    try {
      values.read(bytes, headers);
    } catch (BadRecordException e) {
      if (decoding.format() != Format.AUTO
          || Framing.of(bytes, headers, RecordPart.VALUE) == Framing.JSON) {
        throw e;
      }
      value.clear();
    }
    return true;
  }

  /**
   * Looks in the key for the ends or the id of a delete. A key that holds neither is treated as
   * opaque bytes, and is not an error.
   */
  private void nameDeleteByKey(Change change) {
    byte[] bytes = keyBytes;
    String id = decoding.rules().id();
    boolean lacksName = id == null ? change.kind() == Kind.DELETE : !change.hasId();
    boolean named = endsAreInKey || idUsesKey;
    if (bytes == null
        || !lacksName
        || !(named || (!needsKey && keys.mayBeObject(bytes, headers)))) {
      return;
    }
    key.clear();
    try {
      readKey(bytes);
    } catch (BadRecordException e) {
      return;
    }
    boolean hasFields = key.root().content() == Content.OBJECT;
    if (named || hasFields) {
      bareKeyRow.readKeyOfDelete(change, hasFields);
      wrappedKeyRow.readKeyOfDelete(change, hasFields);
    }
  }

  private void readKey(byte[] bytes) {
    keys.read(bytes, headers);
    if (keyPayload.isPresent()) {
      keyTypes.convert(bytes, 0, bytes.length, keyPayload);
    }
  }

  private byte @Nullable [] operationHeader() {
    Header header = headers.lastHeader(EventWrappers.OPERATION_HEADER);
    return header == null ? null : header.value();
  }

  /** Returns all that the row of the last record holds, by path. It reads the record again. */
  Map<String, String> fields() {
    if (allValuesRead == null) {
      allValuesRead = readAllValues();
    }
    return AllFields.row(allValuesRead, wrappers.rowPath(), wrappers.listPath(), last().item());
  }

  private Map<String, String> readAllValues() {
    byte[] bytes = valueBytes;
    if (allValues == null) {
      allValues = new PayloadReader(topic, RecordPart.VALUE, decoding, registry, allFields.root());
    }
    allFields.clear();
    try {
      return bytes != null && allValues.read(bytes, headers)
          ? allFields.values(bytes, 0, bytes.length, wrappers.rowPath(), wrappers.listPath())
          : Map.of();
    } catch (BadRecordException e) {
      // Decoding has met the same fault, if it is one that matters.
      return Map.of();
    }
  }

  PayloadReader values() {
    return values;
  }

  private static boolean isInKey(String path) {
    return path.equals("key") || path.startsWith("key.");
  }

  EventWrappers wrappers() {
    return wrappers;
  }

  /** Tells whether the key is just one end of the edge that was decoded last. It never throws. */
  public boolean keyNamesVertex(byte[] key, Headers headers) {
    if (vertexKeys == null) {
      vertexKeys = new VertexKeys(topic, registry);
    }
    return last().kind() == Kind.EDGE && vertexKeys.namesOneOf(last().ends(), key, headers);
  }

  @Override
  public void close() {
    try (values;
        keys) {
      if (allValues != null) {
        allValues.close();
      }
    }
  }
}
