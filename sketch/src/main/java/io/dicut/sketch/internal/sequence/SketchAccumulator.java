package io.dicut.sketch.internal.sequence;

import io.dicut.sketch.internal.pass.BloomFilter;
import io.dicut.sketch.internal.pass.CellRanks;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.pass.PassFormat;
import io.dicut.sketch.internal.pass.Selector;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps a partition's sketch: the live edges that a selector picks. */
public final class SketchAccumulator implements Accumulator {
  private static final int IDS_PER_WORD_WHEN_NEW = 6;
  private static final int IDS_PER_WORD_WHEN_STALE = 12;

  /** A pass that keeps what a selector picks. */
  public record Work(Selector selector) implements PassWork {
    @Override
    public Accumulator start(Partition partition, @Nullable ByteBuffer checkpoint) {
      return new SketchAccumulator(selector, PassCapacity.changelog(partition.share()), checkpoint);
    }
  }

  private final Selector selector;
  private final boolean placesByIdAlone;
  private final Pass pass;
  private final CellRanks places = new CellRanks();

  // Any record may replace a kept edge, but few do. This filter of the kept ids saves most lookups.
  private @Nullable BloomFilter keptIds;

  // True while every kept edge is known to be unweighted, and identified by its two vertices.
  private boolean idsArePairs;

  private SketchAccumulator(
      Selector selector, PassCapacity capacity, @Nullable ByteBuffer checkpoint) {
    this.selector = selector;
    placesByIdAlone = selector.placesByIdAlone();
    pass =
        checkpoint == null
            ? new Pass(selector, capacity)
            : PassFormat.decode(checkpoint, selector, capacity);
    idsArePairs = checkpoint == null && !selector.weighted();
  }

  @Override
  public void upsert(long id, NamedEdge edge, long offset, boolean unique) {
    boolean idIsPair = id == edge.pairId();
    if (pass.wants(id, edge.source(), edge.target(), edge.weight(), places)) {
      idsArePairs &= idIsPair;
      pass.keep(id, edge.source(), edge.target(), edge.weight());
      pass.name(edge);
      if (keptIds != null) {
        keptIds.add(id);
      }
    } else if (!unique && !replacesOnlyUnwanted(edge, idIsPair)) {
      remove(id);
    }
  }

  /** Tells whether any edge that an unwanted one could replace has the same cells and ranks. */
  private boolean replacesOnlyUnwanted(NamedEdge edge, boolean idIsPair) {
    return (placesByIdAlone && !edge.isLoop()) || (idsArePairs && idIsPair);
  }

  @Override
  public void remove(long id) {
    if (keptIds == null || keptIds.isFullerThan(IDS_PER_WORD_WHEN_STALE)) {
      keptIds = new BloomFilter(pass.size() / IDS_PER_WORD_WHEN_NEW);
      pass.forEachId(keptIds::add);
    }
    if (keptIds.mayContain(id)) {
      pass.remove(id);
    }
  }

  @Override
  public Optional<byte[]> checkpoint() {
    pass.trim();
    return Optional.of(PassFormat.encode(pass, selector));
  }

  @Override
  public boolean finish(Output output) {
    output.sendCheckpoint(checkpoint().orElseThrow());
    return true;
  }
}
