package io.dicut.serdes.internal.avro;

import io.dicut.avro.Edge;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.text.Text;
import io.dicut.rows.internal.text.Words;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.serdes.internal.wire.SchemaId;
import io.dicut.serdes.internal.wire.SingleObject;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/** Finds the writer's schema of framed Avro, and keeps a compiled reader for each schema. */
public final class FramedAvroReader {
  /** The serde property that holds the writer schemas of single-object Avro. */
  public static final String WRITER_SCHEMAS = "avro.writer.schemas";

  private static final int KEPT_READERS = 256;
  private static final int RECENT_READERS = 4;

  /** A reader with its fingerprint or numeric id, which the length of the prefix tells apart. */
  private record Recent(int prefixLength, long id, AvroReader reader) {}

  private final Field root;
  private final @Nullable SchemaRegistry registry;
  private final Map<Long, Schema> givenSchemas = new HashMap<>();
  private final Map<ByteBuffer, AvroReader> readers = new HashMap<>();

  /** Searched before the map, whose key would have to be allocated. */
  private final @Nullable Recent[] recent = new Recent[RECENT_READERS];

  private int oldestRecent;

  public FramedAvroReader(
      Field root, @Nullable SchemaRegistry registry, Map<String, Object> properties) {
    this.root = root;
    this.registry = registry;
    Object given = properties.get(WRITER_SCHEMAS);
    if (given != null) {
      Schema schemas = parse(given.toString());
      for (Schema schema : schemas.isUnion() ? schemas.getTypes() : List.of(schemas)) {
        givenSchemas.put(SchemaNormalization.parsingFingerprint64(schema), schema);
      }
    }
  }

  private static Schema parse(String text) {
    try {
      return new Schema.Parser().parse(text);
    } catch (RuntimeException e) {
      throw new ConfigException(
          WRITER_SCHEMAS + " is not an Avro schema: " + Text.excerpt(e.getMessage()));
    }
  }

  public void readPrefixed(byte[] bytes) {
    if (SingleObject.isMarked(bytes)) {
      reader(bytes, SingleObject.PREFIX_BYTES, SingleObject.fingerprint(bytes))
          .read(bytes, SingleObject.PREFIX_BYTES);
    } else {
      int length = SchemaId.prefixLength(bytes);
      registered(bytes, length).read(bytes, length);
    }
  }

  public void readWithId(byte[] schemaId, byte[] body) {
    registered(schemaId, SchemaId.prefixLength(schemaId)).read(body, 0);
  }

  private AvroReader registered(byte[] bytes, int prefixLength) {
    return prefixLength == SchemaId.NUMBER_PREFIX_BYTES
        ? reader(bytes, prefixLength, Words.getInt(bytes, 1))
        : lookUp(bytes, prefixLength);
  }

  private AvroReader reader(byte[] bytes, int prefixLength, long id) {
    for (Recent entry : recent) {
      if (entry != null && entry.id() == id && entry.prefixLength() == prefixLength) {
        return entry.reader();
      }
    }
    AvroReader reader = lookUp(bytes, prefixLength);
    recent[oldestRecent] = new Recent(prefixLength, id, reader);
    oldestRecent = (oldestRecent + 1) % RECENT_READERS;
    return reader;
  }

  private AvroReader lookUp(byte[] bytes, int prefixLength) {
    if (readers.size() >= KEPT_READERS) {
      readers.clear();
    }
    byte[] prefix = Arrays.copyOf(bytes, prefixLength);
    return readers.computeIfAbsent(
        ByteBuffer.wrap(prefix), absent -> new AvroReader(schema(prefix), root));
  }

  private Schema schema(byte[] prefix) {
    if (!SingleObject.isMarked(prefix)) {
      return SchemaRegistry.writerSchema(registry, SchemaId.of(prefix));
    }
    long fingerprint = SingleObject.fingerprint(prefix);
    Schema schema = givenSchemas.get(fingerprint);
    schema = schema != null ? schema : ReleasedSchemas.find(Edge.getClassSchema(), fingerprint);
    if (schema == null) {
      throw new BadRecordException(
          String.format(
              "single-object Avro with the unknown schema fingerprint %016x; give the writer's schema in the serde property %s",
              fingerprint, WRITER_SCHEMAS));
    }
    return schema;
  }
}
