package io.dicut.serdes.internal.edges;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to find an edge in a record.
 *
 * @param format what the values are expected to be
 * @param sourceField a dotted path or a column number from 1, in the value or, after {@code key.},
 *     in the key; {@code key} alone is the whole key; null for the usual names
 * @param targetField likewise, for the other end
 * @param keySerde the name of a {@code Serde} or {@code Deserializer} class for the keys
 * @param valueSerde likewise, for the values
 * @param serdeProperties what those classes are configured with; may hold secrets
 */
public record Decoding(
    Format format,
    @Nullable String sourceField,
    @Nullable String targetField,
    @Nullable String keySerde,
    @Nullable String valueSerde,
    Map<String, Object> serdeProperties) {

  public Decoding {
    serdeProperties = Map.copyOf(serdeProperties);
  }

  /** Leaves out the properties' values. */
  @Override
  public String toString() {
    return "Decoding" + Arrays.asList(format, sourceField, targetField, keySerde, valueSerde);
  }
}
