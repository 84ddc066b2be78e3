package io.dicut.topology.internal.passes.phase;

import io.dicut.avro.PartitionSketch;
import io.dicut.avro.RunStarted;
import io.dicut.avro.SketchPage;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.ScratchFile;
import io.dicut.topology.internal.wire.Pieces;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Joins {@link Pages} again. Pages of different writers may be interleaved or repeated. Those of a
 * stream are kept on disk until it is complete, since it may be too large for the heap.
 */
public final class PageInput implements AutoCloseable {
  /**
   * What some pages held. It can be read until the {@code PageInput} is closed.
   *
   * @param checkpoint the checkpoint, or null if they held a stream
   * @param bytes the stream, or the accumulator's state inside the checkpoint
   */
  public record Joined(@Nullable PartitionSketch checkpoint, NumberInput bytes) {
    /** Returns a part's record counts. A stream starts with them, so call this first, and once. */
    public PartitionSketch readCounts() {
      return checkpoint != null ? checkpoint : Pages.SKETCH.decode(bytes.bytes());
    }
  }

  private record Name(int partition, long checksum) {}

  private final ScratchFile scratch = new ScratchFile();
  private final Map<Name, SortedMap<Integer, Supplier<ByteBuffer>>> incomplete = new HashMap<>();
  private final Set<Name> onDisk = new HashSet<>();

  /** Reads the coordinator's stream whose first page is at an offset of the parts topic. */
  public static <T> T read(
      PartsSource parts, RunStarted run, long offset, Function<NumberInput, T> reader) {
    List<Joined> joined = new ArrayList<>();
    try (PageInput input = new PageInput()) {
      parts.readParts(
          run,
          offset,
          page -> {
            // The first page names the stream. Those of other writers may lie between its pages.
            if (input.incomplete.isEmpty() || input.incomplete.containsKey(nameOf(page))) {
              input.add(page).ifPresent(joined::add);
            }
            return !joined.isEmpty();
          },
          () -> false);
      return reader.apply(joined.get(0).bytes());
    }
  }

  /** Adds a page, and returns the whole if this was its last missing page. */
  public Optional<Joined> add(SketchPage page) {
    Name name = nameOf(page);
    SortedMap<Integer, Supplier<ByteBuffer>> pieces =
        incomplete.computeIfAbsent(name, unused -> new TreeMap<>());
    if (page.getCount() == 0) {
      onDisk.add(name);
    }
    pieces.put(page.getIndex(), page.getCount() == 0 ? spill(page.getBytes()) : page::getBytes);
    if (pieces.size() != page.getCount()) {
      return Optional.empty();
    }
    incomplete.remove(name);
    if (!onDisk.remove(name)) {
      byte[] whole = Pieces.join(pieces.values().stream().map(Supplier::get).toList());
      if (Pages.checksum(whole) == name.checksum) {
        PartitionSketch checkpoint = Pages.SKETCH.decode(whole);
        return Optional.of(new Joined(checkpoint, NumberInput.of(checkpoint.getSketch())));
      }
      // Without a matching checksum this is a damaged checkpoint, or else a stream of one page.
      if (pieces.size() > 1) {
        return Optional.empty();
      }
    }
    Iterator<Supplier<ByteBuffer>> left = pieces.values().iterator();
    return Optional.of(
        new Joined(
            null, new NumberInput(() -> left.hasNext() ? left.next().get().duplicate() : null)));
  }

  @Override
  public void close() {
    scratch.close();
  }

  private static Name nameOf(SketchPage page) {
    return new Name(page.getPartition(), page.getChecksum());
  }

  /** Writes bytes to disk, and returns a way to read them back. */
  private Supplier<ByteBuffer> spill(ByteBuffer bytes) {
    int length = bytes.remaining();
    long start = scratch.append(bytes.duplicate());
    return () -> {
      ByteBuffer loaded = ByteBuffer.allocate(length);
      scratch.read(start, loaded);
      return loaded.flip();
    };
  }
}
