package io.dicut.engine.internal.store;

import io.dicut.sketch.DicutException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** Writes and reads a store's small records, each of which starts with its version. */
public final class Encoded {
  /** Writes some fields. */
  public interface Writer {
    void writeTo(DataOutputStream out) throws IOException;
  }

  /** Reads the fields of a version. */
  public interface Reader<T> {
    T readFrom(DataInputStream in, byte version) throws IOException;
  }

  private Encoded() {}

  public static byte[] write(byte version, Writer fields) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeByte(version);
      fields.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static <T> T read(byte[] bytes, byte latest, Reader<T> fields) {
    StoreKeys.requireVersion(bytes[0], latest);
    try {
      return fields.readFrom(
          new DataInputStream(new ByteArrayInputStream(bytes, 1, bytes.length)), bytes[0]);
    } catch (IOException e) {
      throw new DicutException("a record of the live topology is cut short", e);
    }
  }

  public static void writeBytes(DataOutputStream out, byte @Nullable [] bytes) throws IOException {
    out.writeInt(bytes == null ? -1 : bytes.length);
    out.write(bytes == null ? new byte[0] : bytes);
  }

  public static byte @Nullable [] readBytes(DataInputStream in) throws IOException {
    int length = in.readInt();
    return length < 0 ? null : in.readNBytes(length);
  }
}
