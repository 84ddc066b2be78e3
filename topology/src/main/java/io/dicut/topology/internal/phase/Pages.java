package io.dicut.topology.internal.phase;

import io.dicut.avro.PartitionSketch;
import io.dicut.avro.SketchPage;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.topology.internal.control.Pieces;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Cuts a partition's sketch into pages, and gathers pages into sketches again. Pages are named by
 * the checksum of the whole, so those of a crashed or duplicate writer cannot mix with another's.
 */
public final class Pages {
  public static final AvroCodec<SketchPage> CODEC = AvroCodec.of(SketchPage.class);

  public static final AvroCodec<PartitionSketch> SKETCH = AvroCodec.of(PartitionSketch.class);

  private record Whole(int partition, long checksum) {}

  private final Map<Whole, SortedMap<Integer, ByteBuffer>> incomplete = new HashMap<>();

  public static List<SketchPage> of(String runId, int pass, int partition, PartitionSketch sketch) {
    byte[] bytes = SKETCH.encode(sketch);
    long checksum = checksum(bytes);
    List<ByteBuffer> pieces = Pieces.split(bytes);
    List<SketchPage> pages = new ArrayList<>();
    for (ByteBuffer piece : pieces) {
      pages.add(
          new SketchPage(runId, pass, partition, checksum, pages.size(), pieces.size(), piece));
    }
    return pages;
  }

  /** Returns the sketch that this page completes, if it does. */
  public Optional<PartitionSketch> add(SketchPage page) {
    Whole whole = new Whole(page.getPartition(), page.getChecksum());
    SortedMap<Integer, ByteBuffer> pieces = incomplete.computeIfAbsent(whole, k -> new TreeMap<>());
    pieces.put(page.getIndex(), page.getBytes());
    if (pieces.size() < page.getCount()) {
      return Optional.empty();
    }
    incomplete.remove(whole);
    byte[] bytes = Pieces.join(pieces.values());
    return checksum(bytes) == page.getChecksum()
        ? Optional.of(SKETCH.decode(bytes))
        : Optional.empty();
  }

  private static long checksum(byte[] bytes) {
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
