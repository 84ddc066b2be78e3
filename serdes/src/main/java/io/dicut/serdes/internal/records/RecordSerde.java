package io.dicut.serdes.internal.records;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.serdes.internal.wire.RecordPart;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** A {@link RecordFormat} for each topic, behind Kafka's interfaces. */
public final class RecordSerde<T extends SpecificRecord>
    implements Serde<T>, Serializer<T>, Deserializer<T> {
  private final Class<T> type;
  private final Map<String, RecordFormat<T>> formats = new ConcurrentHashMap<>();
  private volatile @Nullable SchemaRegistry registry;

  public RecordSerde(Class<T> type) {
    this.type = type;
  }

  @Override
  public void configure(Map<String, ?> configs, boolean isKey) {
    if (isKey) {
      throw new ConfigException("dicut's serdes are for values; an edge's key can be any bytes");
    }
    registry =
        configs.get("schema.registry.url") == null
            ? null
            : SchemaRegistry.create(new HashMap<>(configs));
    formats.clear();
  }

  private RecordFormat<T> format(String topic) {
    return formats.computeIfAbsent(
        String.valueOf(topic), name -> RecordFormat.of(type, name, false, registry));
  }

  @Override
  public byte @Nullable [] serialize(String topic, @Nullable T value) {
    return value == null ? null : format(topic).encode(value);
  }

  /** Drops a schema id that was copied from an input record: readers would trust it. */
  @Override
  public byte @Nullable [] serialize(String topic, Headers headers, @Nullable T value) {
    RecordPart.VALUE.removeSchemaId(headers);
    return serialize(topic, value);
  }

  @Override
  public @Nullable T deserialize(String topic, byte @Nullable [] bytes) {
    return deserialize(topic, new RecordHeaders(), bytes);
  }

  @Override
  public @Nullable T deserialize(String topic, Headers headers, byte @Nullable [] bytes) {
    try {
      return bytes == null ? null : format(topic).decode(bytes, headers);
    } catch (BadRecordException e) {
      throw new SerializationException(e.getMessage(), e);
    }
  }

  @Override
  public Serializer<T> serializer() {
    return this;
  }

  @Override
  public Deserializer<T> deserializer() {
    return this;
  }

  @Override
  public void close() {
    formats.clear();
  }
}
