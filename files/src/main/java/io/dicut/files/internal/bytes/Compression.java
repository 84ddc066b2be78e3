package io.dicut.files.internal.bytes;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.tukaani.xz.XZInputStream;

/** A file's compression, detected from its first bytes and not from its name. */
public enum Compression {
  NONE,
  GZIP,
  BZIP2,
  XZ,
  ZSTD;

  public static final int MAGIC_BYTES = 10;

  /** Takes the first bytes of a file, one to a character. */
  static Compression of(String magic) {
    if (magic.startsWith("\u001f\u008b")) {
      return GZIP;
    }
    // A vertex's name could start with BZh, so the magic number of the first block, or of the end
    // of the stream, is checked too.
    if (magic.startsWith("BZh")
        && (magic.startsWith("1AY&SY", 4) || magic.startsWith("\u0017rE8P", 4))) {
      return BZIP2;
    }
    if (magic.startsWith("\u00fd7zXZ\0")) {
      return XZ;
    }
    return magic.startsWith("(\u00b5/\u00fd") || magic.startsWith("P*M\u0018") ? ZSTD : NONE;
  }

  /**
   * Decompresses all the concatenated members. The JDK's gzip reader is not used, because it
   * ignores a file that is cut short in a later member's header.
   */
  InputStream unpack(InputStream packed) throws IOException {
    InputStream buffered = new BufferedInputStream(packed, 1 << 16);
    return switch (this) {
      case NONE -> packed;
      case GZIP ->
          GzipCompressorInputStream.builder()
              .setInputStream(buffered)
              .setDecompressConcatenated(true)
              .get();
      case BZIP2 -> new BZip2CompressorInputStream(buffered, true);
      case XZ -> new XZInputStream(buffered);
      case ZSTD -> new ZstdStream(buffered);
    };
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
