package io.dicut.serdes.internal.edges;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.JsonReader;
import io.dicut.rows.internal.fields.Limits;
import io.dicut.serdes.internal.avro.FramedAvroReader;
import io.dicut.serdes.internal.objects.NamedSerde;
import io.dicut.serdes.internal.objects.ObjectReader;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.serdes.internal.text.TextReader;
import io.dicut.serdes.internal.wire.Framing;
import io.dicut.serdes.internal.wire.Part;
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
    return serde != null || Framing.of(bytes, headers, part) != Framing.OTHER;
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
    checkExpected(Framing.HEADER_FRAMED, bytes);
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
    Framing framing = Framing.of(bytes);
    if (format == Format.TEXT && framing == Framing.JSON && !Framing.opensLikeJson(bytes)) {
      framing = Framing.OTHER;
    }
    checkExpected(framing, bytes);
    if (framing == Framing.OTHER) {
      return TextReader.read(bytes, root);
    }
    if (framing == Framing.JSON) {
      JsonReader.read(bytes, root);
    } else {
      avro.readPrefixed(bytes);
    }
    return true;
  }

  private void checkExpected(Framing framing, byte[] bytes) {
    boolean expected =
        switch (format) {
          case AUTO -> true;
          case AVRO -> framing.isAvro();
          case JSON -> framing == Framing.JSON;
          case TEXT -> framing == Framing.OTHER;
          case DEBEZIUM -> framing != Framing.OTHER;
        };
    if (!expected) {
      throw new BadRecordException(
          "the format is set to "
              + format.name().toLowerCase(Locale.ROOT)
              + ", but the value "
              + advice(framing, bytes));
    }
  }

  @Override
  public void close() {
    if (serde != null) {
      serde.close();
    }
  }

  /** Names the likely format of the bytes, and the flag that reads it. */
  private static String advice(Framing framing, byte[] bytes) {
    return switch (framing) {
      case HEADER_FRAMED, PREFIX_FRAMED ->
          "looks like Avro in Confluent's framing; try --format avro with --schema-registry-url";
      case SINGLE_OBJECT -> "looks like single-object Avro; try --format avro";
      case JSON -> "looks like JSON; try --format json";
      case OTHER ->
          TextReader.isLine(bytes) ? "looks like text; try --format text" : TextReader.NOT_A_LINE;
    };
  }
}
