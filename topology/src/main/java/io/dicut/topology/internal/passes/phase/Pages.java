package io.dicut.topology.internal.passes.phase;

import io.dicut.avro.PartitionSketch;
import io.dicut.avro.SketchPage;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.spill.NumberOutput;
import io.dicut.topology.internal.wire.Pieces;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Writes the pages that state stores and the parts topic hold; {@link PageInput} joins them again.
 * All pages of one whole have the same name in their {@code checksum} field, so the pages of a
 * crashed or duplicate writer cannot mix with another's.
 *
 * <p>A checkpoint is known in full before it is cut: its name is its checksum, and every page has
 * the page count. A stream is not: its name is random, and only its last page has the count.
 */
public final class Pages {
  public static final AvroCodec<SketchPage> CODEC = AvroCodec.of(SketchPage.class);

  public static final AvroCodec<PartitionSketch> SKETCH = AvroCodec.of(PartitionSketch.class);

  /** The partition number on the pages that the coordinator writes. */
  public static final int COORDINATOR = -1;

  private Pages() {}

  /** Returns the pages of a checkpoint. */
  public static List<SketchPage> of(String runId, int pass, int partition, PartitionSketch sketch) {
    byte[] bytes = SKETCH.encode(sketch);
    long checksum = checksum(bytes);
    List<byte[]> pieces = Pieces.split(bytes);
    return IntStream.range(0, pieces.size())
        .mapToObj(
            index ->
                new SketchPage(
                    runId,
                    pass,
                    partition,
                    checksum,
                    index,
                    pieces.size(),
                    ByteBuffer.wrap(pieces.get(index))))
        .toList();
  }

  /** Starts a stream of any length, whose pages are sent as they fill. */
  public static NumberOutput stream(
      String runId, int pass, int partition, Consumer<SketchPage> pages) {
    long name = ThreadLocalRandom.current().nextLong();
    return new NumberOutput(
        Pieces.MOST_BYTES,
        (index, piece, last) ->
            pages.accept(
                new SketchPage(
                    runId,
                    pass,
                    partition,
                    name,
                    index,
                    last ? index + 1 : 0,
                    ByteBuffer.wrap(piece))));
  }

  static long checksum(byte[] bytes) {
    return Fingerprints.ofName(bytes, 0, bytes.length);
  }

  /** Returns a page's key, in a store and on the parts topic. */
  public static byte[] key(SketchPage page) {
    return ByteBuffer.allocate(Long.BYTES + Integer.BYTES)
        .putLong(page.getChecksum())
        .putInt(page.getIndex())
        .array();
  }
}
