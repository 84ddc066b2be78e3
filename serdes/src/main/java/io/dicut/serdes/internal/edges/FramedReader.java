package io.dicut.serdes.internal.edges;

import io.dicut.avro.Edge;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.JsonReader;
import io.dicut.rows.internal.text.ByteWords;
import io.dicut.rows.internal.text.Text;
import io.dicut.serdes.internal.avro.AvroReader;
import io.dicut.serdes.internal.avro.ReleasedSchemas;
import io.dicut.serdes.internal.protobuf.FramedProtobuf;
import io.dicut.serdes.internal.protobuf.ProtoFile;
import io.dicut.serdes.internal.registry.JsonSchemaTypes;
import io.dicut.serdes.internal.registry.RegisteredSchema;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.serdes.internal.wire.ForeignFramings;
import io.dicut.serdes.internal.wire.SchemaId;
import io.dicut.serdes.internal.wire.SingleObject;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/** Finds the writer's schema of framed data, and keeps a compiled reader for each schema. */
public final class FramedReader {
  /** The serde property that holds the writer schemas of single-object Avro. */
  public static final String WRITER_SCHEMAS = "avro.writer.schemas";

  // The serde properties that name the message of Protobuf data which does not name its own.
  private static final String KEY_MESSAGE = "protobuf.key.message";
  private static final String VALUE_MESSAGE = "protobuf.value.message";

  private static final int KEPT_READERS = 256;
  private static final int RECENT_READERS = 4;

  /**
   * The reader for one schema.
   *
   * @param body fills the tree from a record's bytes and the offset at which its prefix ends
   * @param protobuf the same reader if it is for Protobuf, whose message indexes may be in a header
   */
  private record Compiled(
      Format format, ObjIntConsumer<byte[]> body, @Nullable FramedProtobuf protobuf) {}

  /**
   * A recently used reader, with its fingerprint or schema id. The prefix's length says which of
   * those it is.
   */
  private record Recent(int prefixLength, long id, Compiled reader) {}

  private final Field root;
  private final String subject;
  private final @Nullable SchemaRegistry registry;
  private final Map<String, Object> properties;
  private final JsonReader json = new JsonReader();
  private final Compiled jsonBody;
  private final Map<Long, Schema> givenSchemas = new HashMap<>();
  private final Map<ByteBuffer, Compiled> readers = new HashMap<>();

  /** Searched before the map, because a lookup in the map allocates its key. */
  private final @Nullable Recent[] recent = new Recent[RECENT_READERS];

  private int oldestRecent;

  FramedReader(
      Field root,
      String subject,
      @Nullable SchemaRegistry registry,
      Map<String, Object> properties) {
    this.root = root;
    this.subject = subject;
    this.registry = registry;
    this.properties = properties;
    jsonBody =
        new Compiled(
            Format.JSON, (bytes, offset) -> json.read(bytes, offset, bytes.length, root), null);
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

  /** Reads data that starts with its schema's id or fingerprint, and returns its format. */
  Format readPrefixed(byte[] bytes) {
    if (SingleObject.isMarked(bytes)) {
      return read(
          reader(bytes, SingleObject.PREFIX_BYTES, SingleObject.fingerprint(bytes)),
          bytes,
          SingleObject.PREFIX_BYTES);
    }
    int length = SchemaId.prefixLength(bytes);
    return read(registered(bytes, length, bytes, length), bytes, length);
  }

  Format readWithId(byte[] schemaId, byte[] body) {
    int length = SchemaId.prefixLength(schemaId);
    Compiled reader = registered(schemaId, length, body, 0);
    if (reader.protobuf != null && schemaId.length > length) {
      reader.protobuf.read(schemaId, length, body);
    } else {
      reader.body.accept(body, 0);
    }
    return reader.format;
  }

  private static Format read(Compiled reader, byte[] bytes, int offset) {
    reader.body.accept(bytes, offset);
    return reader.format;
  }

  private Compiled registered(byte[] id, int prefixLength, byte[] body, int offset) {
    // JSON names its own fields, so it can be read where there is no registry to ask.
    if (registry == null
        && offset + 1 < body.length
        && body[offset] == '{'
        && body[offset + 1] <= '"') {
      return jsonBody;
    }
    if (prefixLength != SchemaId.NUMBER_PREFIX_BYTES) {
      return lookUp(id, prefixLength);
    }
    int number = ByteWords.getInt(id, 1);
    if (number == 0 && id.length >= 1 + Long.BYTES) {
      throw ForeignFramings.wideId(ByteBuffer.wrap(id).getLong(1));
    }
    return reader(id, prefixLength, number);
  }

  private Compiled reader(byte[] bytes, int prefixLength, long id) {
    for (Recent entry : recent) {
      if (entry != null && entry.id() == id && entry.prefixLength() == prefixLength) {
        return entry.reader();
      }
    }
    Compiled reader = lookUp(bytes, prefixLength);
    recent[oldestRecent] = new Recent(prefixLength, id, reader);
    oldestRecent = (oldestRecent + 1) % RECENT_READERS;
    return reader;
  }

  private Compiled lookUp(byte[] bytes, int prefixLength) {
    if (readers.size() >= KEPT_READERS) {
      readers.clear();
    }
    byte[] prefix = Arrays.copyOf(bytes, prefixLength);
    return readers.computeIfAbsent(ByteBuffer.wrap(prefix), absent -> compile(prefix));
  }

  private Compiled compile(byte[] prefix) {
    if (SingleObject.isMarked(prefix)) {
      return avro(known(SingleObject.fingerprint(prefix)));
    }
    RegisteredSchema schema = SchemaRegistry.writerSchema(registry, SchemaId.of(prefix), subject);
    return switch (schema.type()) {
      case AVRO -> avro(schema.avro());
      case JSON -> json(schema.parsed(JsonSchemaTypes.class, JsonSchemaTypes::parse));
      case PROTOBUF -> protobuf(schema.parsed(ProtoFile.class, ProtoFile::parse));
    };
  }

  private Compiled json(JsonSchemaTypes types) {
    return new Compiled(
        Format.JSON,
        (bytes, offset) -> {
          jsonBody.body.accept(bytes, offset);
          types.apply(root);
        },
        null);
  }

  private Compiled avro(Schema schema) {
    return new Compiled(Format.AVRO, new AvroReader(schema, root)::read, null);
  }

  private Compiled protobuf(ProtoFile file) {
    FramedProtobuf reader =
        new FramedProtobuf(
            file, root, subject.endsWith("-key") ? KEY_MESSAGE : VALUE_MESSAGE, properties);
    return new Compiled(Format.PROTOBUF, reader::read, reader);
  }

  private Schema known(long fingerprint) {
    Schema schema = givenSchemas.get(fingerprint);
    schema = schema != null ? schema : ReleasedSchemas.find(Edge.getClassSchema(), fingerprint);
    if (schema == null) {
      throw BadRecordException.ofLayout(
          String.format(
              "single-object Avro with the unknown schema fingerprint %016x; give the writer's schema in the serde property %s",
              fingerprint, WRITER_SCHEMAS));
    }
    return schema;
  }
}
