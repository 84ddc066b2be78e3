package io.dicut.serdes.internal.edges;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.serdes.internal.registry.RegistryException;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.serdes.internal.wire.RecordPart;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a key that is the name of one vertex. Under such keys, a vertex's edges overwrite each
 * other.
 */
final class VertexKeys {
  private final FieldTree fields = FieldTree.ofEverything();
  private final PayloadReader reader;

  VertexKeys(String topic, @Nullable SchemaRegistry registry) {
    reader =
        new PayloadReader(
            topic,
            RecordPart.KEY,
            Decoding.detected(Map.of()),
            registry == null ? null : registry.withoutWaits(),
            fields.root());
  }

  boolean namesOneOf(Ends ends, byte[] key, Headers headers) {
    List<String> names = List.of(ends.source().text(), ends.target().text());
    boolean binary = key.length == Integer.BYTES || key.length == Long.BYTES;
    if (names.contains(new String(key, UTF_8))
        || (binary && names.contains(new BigInteger(key).toString()))) {
      return true;
    }
    fields.clear();
    try {
      reader.read(key, headers);
    } catch (BadRecordException | RegistryException e) {
      // A key may be any bytes, and this check only decides a warning.
      return false;
    }
    Map<String, String> values = fields.values();
    values.keySet().removeIf(path -> path.equals("schema") || path.startsWith("schema."));
    return names.contains(fields.root().text())
        || (values.size() == 1 && names.containsAll(values.values()));
  }
}
