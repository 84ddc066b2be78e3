package io.dicut.serdes.internal.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/** Every version of dicut's own schemas that was ever released, by fingerprint. */
public final class ReleasedSchemas {
  /** One schema a line, in Avro's parsing canonical form. Lines are added, never changed. */
  static final String RESOURCE = "released-schemas.jsonl";

  /** Loaded only when data of another release turns up. */
  private static final class Loaded {
    static final Map<Long, Schema> BY_FINGERPRINT =
        lines().stream()
            .map(line -> new Schema.Parser().parse(line))
            .collect(Collectors.toMap(SchemaNormalization::parsingFingerprint64, schema -> schema));
  }

  private ReleasedSchemas() {}

  static List<String> lines() {
    try (InputStream in =
        Objects.requireNonNull(ReleasedSchemas.class.getResourceAsStream(RESOURCE), RESOURCE)) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the current or released version of a schema that has this fingerprint, or null. */
  public static @Nullable Schema find(Schema current, long fingerprint) {
    if (SchemaNormalization.parsingFingerprint64(current) == fingerprint) {
      return current;
    }
    Schema released = Loaded.BY_FINGERPRINT.get(fingerprint);
    return released != null && released.getFullName().equals(current.getFullName())
        ? released
        : null;
  }
}
