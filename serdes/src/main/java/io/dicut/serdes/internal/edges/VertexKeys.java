package io.dicut.serdes.internal.edges;

import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.serdes.internal.registry.RegistryException;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.serdes.internal.wire.Part;
import java.math.BigInteger;
import java.util.Map;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Recognises keys that are a vertex's name, by which a vertex's edges would overwrite each other.
 */
final class VertexKeys {
  private final Field whole = Field.root("key");
  private final Field onlyField = whole.addWildcard();
  private final Field payload = whole.add("payload");
  private final Field onlyPayloadField = payload.addWildcard();
  private final Field firstColumn = whole.add("1");
  private final PayloadReader reader;

  VertexKeys(String topic, @Nullable SchemaRegistry registry) {
    Decoding detected = new Decoding(Format.AUTO, null, null, null, null, Map.of());
    reader = new PayloadReader(topic, Part.KEY, detected, registry, whole);
  }

  boolean namesOneOf(Ends ends, byte[] key, Headers headers) {
    if (ends.source().holds(key) || ends.target().holds(key)) {
      return true;
    }
    if (key.length == Integer.BYTES || key.length == Long.BYTES) {
      whole.setNumber(new BigInteger(key).longValue());
      if (isOneOf(ends, whole)) {
        return true;
      }
    }
    whole.clearTree();
    try {
      reader.read(key, headers);
    } catch (BadRecordException | RegistryException e) {
      // Keys are opaque, and this is only the ground for a warning.
      return false;
    }
    return isOneOf(ends, whole)
        || isOneOf(ends, payload)
        || (whole.isObjectOfOne() && isOneOf(ends, onlyField))
        || (payload.isObjectOfOne() && isOneOf(ends, onlyPayloadField))
        || (whole.length() == 1 && isOneOf(ends, firstColumn));
  }

  private static boolean isOneOf(Ends ends, Field name) {
    return ends.source().holdsSameName(name) || ends.target().holdsSameName(name);
  }
}
