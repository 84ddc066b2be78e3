package io.dicut.serdes.internal.edges;

import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to find an edge in a record.
 *
 * @param format what the values are expected to be
 * @param keySerde the name of a {@code Serde} or {@code Deserializer} class for the keys
 * @param valueSerde likewise, for the values
 * @param serdeProperties what those classes are configured with; may hold secrets
 */
public record Decoding(
    Format format,
    RowRules rules,
    @Nullable String keySerde,
    @Nullable String valueSerde,
    Map<String, Object> serdeProperties) {
  public Decoding {
    serdeProperties = Map.copyOf(serdeProperties);
  }

  /** Detects the format and the ends. */
  public static Decoding detected(Map<String, Object> serdeProperties) {
    return new Decoding(
        Format.AUTO, RowRules.detected(RowOrigin.TOPIC), null, null, serdeProperties);
  }

  /** Leaves out the properties' values. */
  @Override
  public String toString() {
    return "Decoding" + Arrays.asList(format, rules, keySerde, valueSerde);
  }
}
