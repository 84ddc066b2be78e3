package io.dicut.serdes.internal.avro;

import io.dicut.avro.Edge;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.Text;
import io.dicut.serdes.internal.wire.SingleObject;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;

/** Writes and reads one of dicut's own Avro types in single-object encoding. Thread-safe. */
public final class AvroCodec<T extends SpecificRecord> {
  private static final int KEPT_READERS = 256;

  static {
    // Avro reads specific records only of classes that it has been told to trust.
    String ownPackage = Edge.class.getPackageName();
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            ClassSecurityValidator.getGlobal(), type -> type.getPackageName().equals(ownPackage)));
  }

  private final Class<T> type;
  private final SpecificData model;
  private final Schema schema;
  private final byte[] prefix;
  private final SpecificDatumWriter<T> writer;
  private final Map<Schema, SpecificDatumReader<T>> readers = new ConcurrentHashMap<>();

  public AvroCodec(Class<T> type, Schema schema) {
    this.type = type;
    model = SpecificData.getForClass(type);
    this.schema = schema;
    prefix = SingleObject.prefix(schema);
    writer = new SpecificDatumWriter<>(schema, model);
  }

  public static <T extends SpecificRecord> AvroCodec<T> of(Class<T> type) {
    return new AvroCodec<>(type, SpecificData.getForClass(type).getSchema(type));
  }

  public byte[] encode(T value) {
    return encode(prefix, value);
  }

  public byte[] encode(byte[] framing, T value) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(framing);
    try {
      writer.write(value, EncoderFactory.get().directBinaryEncoder(out, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  /**
   * Reads what this release or an earlier one wrote.
   *
   * @throws BadRecordException for anything else
   */
  public T decode(byte[] bytes) {
    long fingerprint = SingleObject.fingerprint(bytes);
    Schema written =
        fingerprint == SingleObject.fingerprint(prefix)
            ? schema
            : ReleasedSchemas.find(schema, fingerprint);
    if (written == null) {
      throw new BadRecordException(
          String.format(
              "the schema fingerprint %016x is that of no %s known to this release",
              fingerprint, schema.getName()));
    }
    return decode(written, bytes, SingleObject.PREFIX_BYTES);
  }

  public T decode(Schema written, byte[] bytes, int offset) {
    // Avro would allocate whatever the lengths claim, so they are checked first.
    new AvroReader(written, null).read(bytes, offset);
    if (readers.size() >= KEPT_READERS) {
      readers.clear();
    }
    try {
      SpecificDatumReader<T> reader =
          readers.computeIfAbsent(written, from -> new SpecificDatumReader<>(from, schema, model));
      return type.cast(
          reader.read(
              null,
              DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, null)));
    } catch (IOException | RuntimeException e) {
      throw new BadRecordException(
          "the Avro data is no " + schema.getName() + ": " + Text.excerpt(e.getMessage()));
    }
  }

  public Schema schema() {
    return schema;
  }
}
