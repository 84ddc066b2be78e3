package io.dicut.files.internal.bytes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.warnings.internal.Warning;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file as UTF-8 text, whatever its compression and encoding. */
public record TextFile(RawFile raw, Compression compression, Charset charset) {
  /** How much of the text detection may look at. */
  public static final int HEAD_BYTES = 1 << 19;

  public static TextFile of(RawFile raw, @Nullable String encoding, List<Warning> doubts) {
    byte[] magic = new TextFile(raw, Compression.NONE, UTF_8).first(Compression.MAGIC_BYTES);
    Compression compression = Compression.of(new String(magic, ISO_8859_1));
    byte[] unpacked = new TextFile(raw, compression, UTF_8).first(HEAD_BYTES);
    ForeignFormats.refuseBinary(raw.name(), unpacked);
    return new TextFile(raw, compression, Encodings.detect(unpacked, encoding, doubts));
  }

  public byte[] first(int count) {
    try (FileChannel channel = raw.read();
        InputStream text = decode(channel)) {
      byte[] bytes = new byte[count];
      return Arrays.copyOf(bytes, text.readNBytes(bytes, 0, count));
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  public InputStream decode(FileChannel channel) throws IOException {
    return Encodings.toUtf8(compression.unpack(Channels.newInputStream(channel)), charset);
  }

  public DicutException unreadable(IOException cause) {
    raw.requireUnchanged();
    String detail = cause.getMessage() == null ? "it ends too soon" : cause.getMessage();
    return compression == Compression.NONE
        ? new DicutException("cannot read " + raw.name() + ": " + detail, cause)
        : new InvalidInputException(
            "%s: the %s data is cut short or damaged (%s)"
                .formatted(raw.name(), compression.label(), detail),
            cause);
  }
}
