package io.dicut.files.internal.bytes;

import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;

/** Unpacks zstd. The library's own stream ends quietly if a frame after the first is cut short. */
final class ZstdStream extends InputStream {
  private static final int BUFFER_BYTES = 1 << 17;

  private final ZstdDecompressCtx context = new ZstdDecompressCtx();
  private final ByteBuffer packed = ByteBuffer.allocateDirect(BUFFER_BYTES).flip();
  private final ByteBuffer plain = ByteBuffer.allocateDirect(BUFFER_BYTES).flip();
  private final ReadableByteChannel in;
  private boolean betweenFrames;

  ZstdStream(InputStream in) {
    this.in = Channels.newChannel(in);
  }

  @Override
  public int read() throws IOException {
    return fill() ? plain.get() & 0xff : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length > 0 && !fill()) {
      return -1;
    }
    int count = Math.min(length, plain.remaining());
    plain.get(into, offset, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    context.close();
    in.close();
  }

  private boolean fill() throws IOException {
    while (!plain.hasRemaining()) {
      boolean ended = false;
      if (!packed.hasRemaining()) {
        ended = in.read(packed.clear()) < 0;
        packed.flip();
      }
      if (ended && betweenFrames) {
        return false;
      }
      try {
        betweenFrames = context.decompressDirectByteBufferStream(plain.clear(), packed);
      } catch (ZstdException e) {
        throw new IOException(e.getMessage(), e);
      }
      if (!plain.flip().hasRemaining() && ended && !betweenFrames) {
        throw new EOFException();
      }
    }
    return true;
  }
}
