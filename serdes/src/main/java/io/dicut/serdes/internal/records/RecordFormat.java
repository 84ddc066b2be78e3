package io.dicut.serdes.internal.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Limits;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.serdes.internal.json.JsonToAvro;
import io.dicut.serdes.internal.json.PlainJson;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.serdes.internal.wire.Framing;
import io.dicut.serdes.internal.wire.RecordPart;
import io.dicut.serdes.internal.wire.SchemaId;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** The wire format of the edges and results that dicut writes for others. Thread-safe. */
public final class RecordFormat<T extends SpecificRecord> {
  private final AvroCodec<T> codec;
  private final String subject;
  private final boolean json;
  private final @Nullable SchemaRegistry registry;
  private volatile byte @Nullable [] registeredPrefix;

  RecordFormat(AvroCodec<T> codec, String topic, boolean json, @Nullable SchemaRegistry registry) {
    this.codec = codec;
    subject = topic + "-value";
    this.json = json;
    this.registry = registry;
  }

  /**
   * Writes plain JSON if asked to, else Confluent's framing with a registry, else single-object.
   */
  public static <T extends SpecificRecord> RecordFormat<T> of(
      Class<T> type, String topic, boolean json, @Nullable SchemaRegistry registry) {
    return new RecordFormat<>(AvroCodec.of(type), topic, json, registry);
  }

  /**
   * Registers or looks up the schema now, so that a fault shows before any work is done.
   *
   * @throws RegistryException if the registry is out of reach, refuses the schema or lacks it
   */
  public void prepare() {
    if (!json && registry != null) {
      prefix(registry);
    }
  }

  private byte[] prefix(SchemaRegistry from) {
    byte[] prefix = registeredPrefix;
    if (prefix == null) {
      prefix = from.idOf(subject, codec.schema()).prefix();
      registeredPrefix = prefix;
    }
    return prefix;
  }

  public byte[] encode(T value) {
    if (json) {
      return PlainJson.write(value).getBytes(UTF_8);
    }
    return registry == null ? codec.encode(value) : codec.encode(prefix(registry), value);
  }

  /**
   * Reads any of the three formats, whichever this instance writes.
   *
   * @throws BadRecordException if the value is at fault
   * @throws RegistryException if its schema cannot be fetched just now
   */
  public T decode(byte[] value, Headers headers) {
    Limits.checkSize(value.length);
    byte[] schemaId = RecordPart.VALUE.schemaId(headers);
    if (schemaId != null) {
      return codec.decode(
          SchemaRegistry.writerSchema(registry, SchemaId.of(schemaId), subject).avro(), value, 0);
    }
    return switch (Framing.of(value)) {
      case PREFIX_FRAMED ->
          codec.decode(
              SchemaRegistry.writerSchema(registry, SchemaId.of(value), subject).avro(),
              value,
              SchemaId.prefixLength(value));
      case SINGLE_OBJECT -> codec.decode(value);
      case JSON -> codec.decode(codec.schema(), JsonToAvro.convert(value, codec.schema()), 0);
      default -> throw new BadRecordException("the value is neither JSON nor framed Avro");
    };
  }
}
