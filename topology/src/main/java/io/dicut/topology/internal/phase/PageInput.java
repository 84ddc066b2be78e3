package io.dicut.topology.internal.phase;

import io.dicut.avro.RunStarted;
import io.dicut.avro.SketchPage;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.ScratchFile;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Gathers the streams that {@link PageOutput} wrote. Their pages wait on disk until one is whole.
 */
public final class PageInput implements AutoCloseable {
  private record Extent(long start, int length) {}

  private final ScratchFile scratch = new ScratchFile();
  private final Map<Long, List<Extent>> streams = new HashMap<>();

  /** Reads the coordinator's stream whose first page is at an offset. */
  public static <T> T read(
      PartsSource parts, RunStarted run, long offset, Function<NumberInput, T> reader) {
    List<NumberInput> whole = new ArrayList<>();
    List<Long> name = new ArrayList<>();
    try (PageInput input = new PageInput()) {
      parts.readParts(
          run,
          offset,
          page -> {
            if (name.isEmpty()) {
              name.add(page.getChecksum());
            }
            if (name.contains(page.getChecksum())) {
              input.add(page).ifPresent(whole::add);
            }
            return !whole.isEmpty();
          },
          () -> false);
      return reader.apply(whole.get(0));
    }
  }

  /**
   * Returns the stream that this page completes, if it does. It can be read until this is closed.
   */
  public Optional<NumberInput> add(SketchPage page) {
    List<Extent> extents = streams.computeIfAbsent(page.getChecksum(), name -> new ArrayList<>());
    if (page.getIndex() != extents.size()) {
      return Optional.empty();
    }
    extents.add(
        new Extent(scratch.append(page.getBytes().duplicate()), page.getBytes().remaining()));
    if (page.getCount() == 0) {
      return Optional.empty();
    }
    Iterator<Extent> left = extents.iterator();
    return Optional.of(new NumberInput(() -> left.hasNext() ? load(left.next()) : null));
  }

  @Override
  public void close() {
    scratch.close();
  }

  private ByteBuffer load(Extent extent) {
    ByteBuffer bytes = ByteBuffer.allocate(extent.length);
    scratch.read(extent.start, bytes);
    return bytes.flip();
  }
}
