package io.dicut.topology.internal.live.read;

import io.dicut.serdes.internal.text.TextReader;
import io.dicut.serdes.internal.wire.Framing;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Settings;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.jspecify.annotations.Nullable;

/**
 * Lets the decoder fall back on a serde that the library was given. Bytes in a format that it knows
 * are read as such, so their fields keep the names that they have there.
 */
public final class GivenSerde implements Deserializer<Object> {
  private static final String VALUES = "given.value.deserializer";
  private static final String KEYS = "given.key.deserializer";

  private @Nullable Deserializer<?> given;
  private boolean hasRegistry;

  /** Returns settings whose decoder uses these serdes, unless the settings name others. */
  public static Settings in(Settings settings, Serde<?> keys, Serde<?> values) {
    Settings with =
        settings.overriddenBy(
            Settings.fromProperties(
                Map.of(KEYS, keys.deserializer(), VALUES, values.deserializer())));
    if (!settings.isGiven(Catalog.VALUE_SERDE) && !(values instanceof Serdes.ByteArraySerde)) {
      with = with.with(Catalog.VALUE_SERDE, GivenSerde.class.getName());
    }
    boolean namesKeyField =
        LiveSettings.given(settings).values().stream().anyMatch(value -> value.startsWith("key."));
    return namesKeyField
            && !settings.isGiven(Catalog.KEY_SERDE)
            && !(keys instanceof Serdes.ByteArraySerde)
        ? with.with(Catalog.KEY_SERDE, GivenSerde.class.getName())
        : with;
  }

  @Override
  public void configure(Map<String, ?> properties, boolean isKey) {
    given = (Deserializer<?>) properties.get(isKey ? KEYS : VALUES);
    hasRegistry = properties.containsKey(Catalog.SCHEMA_REGISTRY_URL.key());
  }

  @Override
  public Object deserialize(String topic, byte[] bytes) {
    boolean isKnown =
        switch (Framing.of(bytes)) {
          case JSON, SINGLE_OBJECT -> true;
          case PREFIX_FRAMED, HEADER_FRAMED -> hasRegistry;
          case OTHER -> TextReader.isLine(bytes);
        };
    return isKnown ? bytes : Objects.requireNonNull(given).deserialize(topic, bytes);
  }
}
