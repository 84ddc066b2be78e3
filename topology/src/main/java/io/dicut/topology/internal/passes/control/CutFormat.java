package io.dicut.topology.internal.passes.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.sketch.Cut;
import io.dicut.sketch.DicutException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.function.LongFunction;

/**
 * The bytes of a cut on the control topic. Big-endian: a version byte, the number of vertices, then
 * for each a side byte (1 for source), the length of its name, and the name in UTF-8. A sweep's cut
 * may be too large for that, so version 2 is only the offset of its stream on the parts topic.
 */
public final class CutFormat {
  private static final byte VERSION = 1;
  private static final byte POINTER = 2;
  private static final int HEAD = 1 + Integer.BYTES;

  private CutFormat() {}

  public static byte[] encode(Cut cut) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(head(VERSION, cut.size()));
    for (int vertex = 0; vertex < cut.size(); vertex++) {
      byte[] name = cut.name(vertex).getBytes(UTF_8);
      out.writeBytes(head(cut.isSource(vertex) ? 1 : 0, name.length));
      out.writeBytes(name);
    }
    return out.toByteArray();
  }

  public static byte[] pointingTo(long offset) {
    return ByteBuffer.allocate(1 + Long.BYTES).put(POINTER).putLong(offset).array();
  }

  /** Reads a cut; {@code stream} reads one from an offset of the parts topic. */
  public static Cut decode(ByteBuffer bytes, LongFunction<Cut> stream) {
    if (bytes.get(0) == POINTER) {
      return stream.apply(bytes.getLong(1));
    }
    if (bytes.get(0) != VERSION) {
      throw new DicutException("the run's cut has format " + bytes.get(0) + "; upgrade dicut");
    }
    int[] starts = new int[bytes.getInt(1)];
    int at = HEAD;
    for (int vertex = 0; vertex < starts.length; vertex++) {
      starts[vertex] = at;
      at += HEAD + bytes.getInt(at + 1);
    }
    return new Cut() {
      @Override
      public int size() {
        return starts.length;
      }

      @Override
      public String name(int vertex) {
        int start = starts[vertex];
        return UTF_8.decode(bytes.slice(start + HEAD, bytes.getInt(start + 1))).toString();
      }

      @Override
      public boolean isSource(int vertex) {
        return bytes.get(starts[vertex]) == 1;
      }
    };
  }

  private static byte[] head(int tag, int count) {
    return ByteBuffer.allocate(HEAD).put((byte) tag).putInt(count).array();
  }
}
