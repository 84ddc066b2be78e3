package io.dicut.sketch.internal.spill;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The fingerprints and names of vertices in a temporary file, in the order of their numbers. */
public final class NameLog implements AutoCloseable {
  private static final int HEAD = Long.BYTES + Integer.BYTES;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int SEGMENT_BITS = 30;

  /** Receives a vertex, with the position from which {@link #nameAt} reads its name. */
  public interface Visitor {
    void visit(int vertex, long fingerprint, long place);
  }

  private final ScratchFile file = new ScratchFile();
  private ByteBuffer pending = ByteBuffer.allocate(BUFFER_BYTES);
  private ByteBuffer[] segments = {};
  private int longest;
  private int size;
  private boolean sealed;

  public void add(long fingerprint, byte[] name, int from, int length) {
    if (pending.remaining() < HEAD + length) {
      file.append(pending.flip());
      pending =
          pending.capacity() < HEAD + length ? ByteBuffer.allocate(HEAD + length) : pending.clear();
    }
    pending.putLong(fingerprint).putInt(length).put(name, from, length);
    longest = Math.max(longest, length);
    size++;
  }

  public int size() {
    return size;
  }

  /**
   * Visits every vertex. After the first call no vertex can be added, and the names stay readable
   * even after {@link #close}.
   */
  public void forEach(Visitor visitor) {
    seal();
    long place = 0;
    for (int vertex = 0; vertex < size; vertex++) {
      ByteBuffer segment = segment(place);
      visitor.visit(vertex, segment.getLong(within(place)), place);
      place += HEAD + segment.getInt(within(place) + Long.BYTES);
    }
  }

  public byte[] nameAt(long place) {
    ByteBuffer segment = segment(place);
    byte[] name = new byte[segment.getInt(within(place) + Long.BYTES)];
    segment.get(within(place) + HEAD, name);
    return name;
  }

  @Override
  public void close() {
    file.close();
  }

  private void seal() {
    if (!sealed && file.size() == 0) {
      segments = new ByteBuffer[] {pending};
    } else if (!sealed) {
      file.append(pending.flip());
      segments = new ByteBuffer[(int) ((file.size() - 1) >>> SEGMENT_BITS) + 1];
      // Each mapped segment overlaps the next by the longest entry, so that no entry is split.
      Arrays.setAll(
          segments,
          at ->
              file.map(
                  (long) at << SEGMENT_BITS,
                  Math.min(
                      file.size() - ((long) at << SEGMENT_BITS),
                      (1L << SEGMENT_BITS) + HEAD + longest)));
    }
    sealed = true;
  }

  private ByteBuffer segment(long place) {
    return segments[(int) (place >>> SEGMENT_BITS)];
  }

  private static int within(long place) {
    return (int) (place & ((1 << SEGMENT_BITS) - 1));
  }
}
