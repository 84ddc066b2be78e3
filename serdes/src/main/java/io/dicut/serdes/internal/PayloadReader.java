package io.dicut.serdes.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Reads the keys or the values of a topic, in whatever format, into a tree of fields. */
final class PayloadReader implements AutoCloseable {
  private final Part part;
  private final Format format;
  private final Field root;
  private final FramedAvroReader avro;
  private final ObjectReader objects = new ObjectReader();
  private final @Nullable NamedSerde serde;

  PayloadReader(
      String topic, Part part, Decoding decoding, @Nullable SchemaRegistry registry, Field root) {
    this.part = part;
    this.root = root;
    format = part == Part.VALUE ? decoding.format() : Format.AUTO;
    avro = new FramedAvroReader(root, registry, decoding.serdeProperties());
    String serdeClass = part == Part.VALUE ? decoding.valueSerde() : decoding.keySerde();
    serde =
        serdeClass == null
            ? null
            : new NamedSerde(serdeClass, topic, part, decoding.serdeProperties());
  }

  /** Whether the bytes could hold named fields, judged without reading them. */
  boolean mayBeObject(byte[] bytes, Headers headers) {
    return serde != null || Shape.of(bytes, headers, part) != Shape.OTHER;
  }

  /** Fills the tree, which must be empty. Returns false if the bytes are only a comment. */
  boolean read(byte[] bytes, Headers headers) {
    Limits.checkSize(bytes.length);
    if (serde != null) {
      return readObject(serde.deserialize(bytes, headers));
    }
    byte[] schemaId = part.schemaId(headers);
    if (schemaId == null) {
      return readDetected(bytes);
    }
    checkExpected(Shape.HEADER_FRAMED, bytes);
    avro.readWithId(schemaId, bytes);
    return true;
  }

  private boolean readObject(@Nullable Object object) {
    if (!root.isLeaf() && object instanceof CharSequence text) {
      return readDetected(text.toString().getBytes(UTF_8));
    }
    byte[] binary = root.isLeaf() ? null : ObjectReader.binary(object);
    if (binary != null) {
      return readDetected(binary);
    }
    objects.read(object, root);
    return true;
  }

  private boolean readDetected(byte[] bytes) {
    Limits.checkSize(bytes.length);
    if (bytes.length == 0) {
      throw new BadRecordException(
          "the "
              + part.label
              + " is empty"
              + (part == Part.VALUE
                  ? "; a tombstone's value is null (kcat sends one with -Z)"
                  : ""));
    }
    Shape shape = Shape.of(bytes);
    if (format == Format.TEXT && shape == Shape.JSON && !Shape.opensLikeJson(bytes)) {
      shape = Shape.OTHER;
    }
    checkExpected(shape, bytes);
    if (shape == Shape.OTHER) {
      return TextReader.read(bytes, root);
    }
    if (shape == Shape.JSON) {
      JsonReader.read(bytes, root);
    } else {
      avro.readPrefixed(bytes);
    }
    return true;
  }

  private void checkExpected(Shape shape, byte[] bytes) {
    boolean expected =
        switch (format) {
          case AUTO -> true;
          case AVRO -> shape.isAvro();
          case JSON -> shape == Shape.JSON;
          case TEXT -> shape == Shape.OTHER;
          case DEBEZIUM -> shape != Shape.OTHER;
        };
    if (!expected) {
      throw new BadRecordException(
          "the format is set to "
              + format.name().toLowerCase(Locale.ROOT)
              + ", but the value "
              + shape.advice(bytes));
    }
  }

  @Override
  public void close() {
    if (serde != null) {
      serde.close();
    }
  }
}
