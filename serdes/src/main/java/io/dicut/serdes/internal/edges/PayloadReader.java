package io.dicut.serdes.internal.edges;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.JsonReader;
import io.dicut.rows.internal.fields.Limits;
import io.dicut.rows.internal.text.Utf8;
import io.dicut.serdes.internal.objects.NamedSerde;
import io.dicut.serdes.internal.objects.ObjectReader;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.serdes.internal.text.TextReader;
import io.dicut.serdes.internal.wire.ForeignFramings;
import io.dicut.serdes.internal.wire.Framing;
import io.dicut.serdes.internal.wire.RecordPart;
import java.util.Locale;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Reads the keys or the values of a topic, in whatever format, into a tree of fields. */
final class PayloadReader implements AutoCloseable {

  private final RecordPart part;
  private final Format expected;
  private final Field root;
  private final FramedReader framed;
  private final JsonReader json = new JsonReader();
  private final ObjectReader objects = new ObjectReader();
  private final @Nullable NamedSerde serde;
  private Framing framing = Framing.OTHER;
  private Format found = Format.AUTO;

  PayloadReader(
      String topic,
      RecordPart part,
      Decoding decoding,
      @Nullable SchemaRegistry registry,
      Field root) {
    this.part = part;
    this.root = root;
    expected = part == RecordPart.VALUE ? decoding.format() : Format.AUTO;
    framed = new FramedReader(root, topic + "-" + part.label, registry, decoding.serdeProperties());
    String serdeClass = part == RecordPart.VALUE ? decoding.valueSerde() : decoding.keySerde();
    serde =
        serdeClass == null
            ? null
            : new NamedSerde(serdeClass, topic, part, decoding.serdeProperties());
  }

  /** Tells whether the bytes could hold named fields, without parsing them. */
  boolean mayBeObject(byte[] bytes, Headers headers) {
    return serde != null || Framing.of(bytes, headers, part) != Framing.OTHER;
  }

  /** Fills the tree, which must be empty. Returns false if the bytes are only a comment. */
  boolean read(byte[] bytes, Headers headers) {
    Limits.checkSize(bytes.length);
    if (serde != null) {
      found = Format.AUTO;
      return readObject(serde.deserialize(bytes, headers));
    }
    byte[] schemaId = part.schemaId(headers);
    if (schemaId == null) {
      try {
        return readDetected(bytes);
      } catch (BadRecordException e) {
        throw ForeignFramings.explain(e, headers, part);
      }
    }
    framing = Framing.HEADER_FRAMED;
    check(expected == Format.TEXT ? Format.AVRO : framed.readWithId(schemaId, bytes), bytes);
    return true;
  }

  /** Returns the format that was read last; {@code AUTO} stands for the object of a serde. */
  Format format() {
    return found;
  }

  /** Tells whether what was read last named its schema by a registry's id. */
  boolean wasRegistered() {
    return framing == Framing.HEADER_FRAMED || framing == Framing.PREFIX_FRAMED;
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
              + (part == RecordPart.VALUE
                  ? "; a tombstone's value is null (kcat sends one with -Z)"
                  : ""));
    }
    framing = Framing.of(bytes);
    if (framing == Framing.OTHER
        || (expected == Format.TEXT && framing == Framing.JSON && !Framing.opensLikeJson(bytes))) {
      ForeignFramings.refuse(bytes, part);
      check(Format.TEXT, bytes);
      return TextReader.read(bytes, root);
    }
    if (framing == Framing.JSON) {
      check(Format.JSON, bytes);
      json.read(bytes, Utf8.skipByteOrderMark(bytes, 0), bytes.length, root);
    } else {
      check(expected == Format.TEXT ? Format.AVRO : framed.readPrefixed(bytes), bytes);
    }
    return true;
  }

  private void check(Format format, byte[] bytes) {
    found = format;
    if (expected != Format.AUTO) {
      requireExpected(format, bytes);
    }
  }

  private void requireExpected(Format format, byte[] bytes) {
    if (expected != format && (expected != Format.DEBEZIUM || format == Format.TEXT)) {
      String name = format.name().toLowerCase(Locale.ROOT);
      String advice =
          format == Format.TEXT && !TextReader.isLine(bytes)
              ? TextReader.NOT_A_LINE
              : "looks like "
                  + name
                  + "; try --format "
                  + name
                  + (wasRegistered() ? " with --schema-registry-url" : "");
      throw BadRecordException.ofLayout(
          "the format is set to "
              + expected.name().toLowerCase(Locale.ROOT)
              + ", but the value "
              + advice);
    }
  }

  @Override
  public void close() {
    if (serde != null) {
      serde.close();
    }
  }
}
