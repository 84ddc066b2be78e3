package io.dicut.files.internal.parsers;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/**
 * Unpacks the pages of a Parquet file. The library's own factory would look for Hadoop's codecs.
 */
final class ParquetCodecs implements CompressionCodecFactory {
  private static final int LARGEST_PAGE = 1 << 30;

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return new BytesInputDecompressor() {
      @Override
      public BytesInput decompress(BytesInput packed, int size) throws IOException {
        return codec == CompressionCodecName.UNCOMPRESSED
            ? packed
            : BytesInput.from(unpack(codec, packed.toInputStream().readAllBytes(), size));
      }

      @Override
      public void decompress(ByteBuffer input, int packedSize, ByteBuffer output, int size)
          throws IOException {
        byte[] packed = new byte[packedSize];
        input.get(packed);
        output.put(unpack(codec, packed, size));
      }

      @Override
      public void release() {}
    };
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    throw new UnsupportedOperationException("dicut writes no Parquet");
  }

  @Override
  public void release() {}

  private static byte[] unpack(CompressionCodecName codec, byte[] packed, int size)
      throws IOException {
    if (size < 0 || size > LARGEST_PAGE) {
      throw new IOException("a page claims " + size + " bytes");
    }
    byte[] plain =
        switch (codec) {
          case UNCOMPRESSED -> packed;
          case GZIP -> new GZIPInputStream(new ByteArrayInputStream(packed)).readNBytes(size);
          case SNAPPY -> unpack(new SnappyDecompressor(), packed, size);
          case ZSTD -> unpack(new ZstdDecompressor(), packed, size);
          case LZ4_RAW -> unpack(new Lz4Decompressor(), packed, size);
          default ->
              throw new IOException(
                  "it is compressed with "
                      + codec
                      + "; write it with snappy, zstd, gzip or lz4_raw");
        };
    if (plain.length != size) {
      throw new IOException("a page is shorter than it claims");
    }
    return plain;
  }

  private static byte[] unpack(Decompressor codec, byte[] packed, int size) {
    byte[] plain = new byte[size];
    int length = size == 0 ? 0 : codec.decompress(packed, 0, packed.length, plain, 0, size);
    return length == size ? plain : new byte[0];
  }
}
