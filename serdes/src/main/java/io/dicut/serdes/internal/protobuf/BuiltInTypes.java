package io.dicut.serdes.internal.protobuf;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.squareup.wire.schema.internal.parser.ProtoFileElement;
import com.squareup.wire.schema.internal.parser.ProtoParser;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The files that a schema may import although serializers never register them. */
final class BuiltInTypes {
  /** Wire's jar has the files of {@code google/protobuf}. */
  static final List<ProtoFileElement> FILES =
      Stream.concat(
              Stream.of("any", "duration", "empty", "field_mask", "struct", "timestamp", "wrappers")
                  .map(name -> load(ProtoParser.class, "/google/protobuf/" + name + ".proto")),
              Stream.of("google-type.proto", "confluent-type.proto")
                  .map(name -> load(BuiltInTypes.class, name)))
          .toList();

  private BuiltInTypes() {}

  private static ProtoFileElement load(Class<?> neighbour, String name) {
    try (InputStream in = Objects.requireNonNull(neighbour.getResourceAsStream(name), name)) {
      return ProtoFile.parseText(new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
