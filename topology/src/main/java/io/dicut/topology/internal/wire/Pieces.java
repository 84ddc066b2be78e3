package io.dicut.topology.internal.wire;

import io.dicut.sketch.internal.spill.NumberOutput;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Splits bytes so that every message fits Kafka's default limit of 1 MB, and joins them again. */
public final class Pieces {
  /** The most bytes in one request to a broker. */
  public static final int LARGEST_REQUEST = 1_000_000;

  /** The most bytes in one piece. */
  public static final int MOST_BYTES = 512 * 1024;

  private Pieces() {}

  /** Returns the pieces of an array. An empty array has one empty piece. */
  public static List<byte[]> split(byte[] bytes) {
    List<byte[]> pieces = new ArrayList<>();
    try (NumberOutput out =
        new NumberOutput(MOST_BYTES, (index, piece, last) -> pieces.add(piece))) {
      out.raw(bytes);
    }
    return pieces;
  }

  public static byte[] join(Collection<ByteBuffer> pieces) {
    ByteBuffer whole = ByteBuffer.allocate(pieces.stream().mapToInt(ByteBuffer::remaining).sum());
    pieces.forEach(piece -> whole.put(piece.duplicate()));
    return whole.array();
  }
}
