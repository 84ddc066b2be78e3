package io.dicut.topology.internal.phase;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionSketch;
import io.dicut.avro.SketchPage;
import io.dicut.sketch.internal.pass.BloomFilter;
import io.dicut.sketch.internal.pass.CellRanks;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassFormat;
import io.dicut.sketch.internal.pass.Selector;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps a partition's sketch. */
final class FilterScan extends PartitionScan {
  private final Selector selector;
  private final boolean placesByIdAlone;
  private final Pass pass;
  private final CellRanks places = new CellRanks();
  // Made when a record may first have replaced a kept edge.
  private @Nullable BloomFilter held;
  // True while every kept edge is known to have the identity of its two ends, and no weight.
  private boolean idsNameEnds;

  FilterScan(
      PassSpec spec,
      Selector selector,
      OffsetRange range,
      boolean screened,
      @Nullable PartitionSketch saved) {
    super(spec, range, screened, saved);
    this.selector = selector;
    placesByIdAlone = selector.placesByIdAlone();
    pass =
        saved == null
            ? new Pass(selector, spec.capacity(range))
            : PassFormat.decode(saved.getSketch(), selector, spec.capacity(range));
    idsNameEnds = saved == null && !selector.weighted();
  }

  @Override
  void change(long offset) {
    if (reader.removesOther()) {
      remove(reader.otherId());
    }
    if (reader.puts()) {
      upsert(reader.id(), reader.edge());
    } else if (reader.removes()) {
      remove(reader.id());
    }
  }

  private void upsert(long id, NamedEdge edge) {
    boolean idNamesEnds = id == edge.pairId();
    if (pass.wants(id, edge.source(), edge.target(), edge.weight(), places)) {
      idsNameEnds &= idNamesEnds;
      pass.keep(id, edge.source(), edge.target(), edge.weight());
      pass.name(edge);
      if (held != null) {
        held.add(id);
      }
    } else if (!reader.isUnique() && !replacesItsLike(edge, idNamesEnds)) {
      remove(id);
    }
  }

  /** Tells whether all that an edge could replace has the same places, and so is as unwanted. */
  private boolean replacesItsLike(NamedEdge edge, boolean idNamesEnds) {
    return (placesByIdAlone && !edge.isLoop()) || (idsNameEnds && idNamesEnds);
  }

  @Override
  void remove(long id) {
    if (held == null || held.isFullerThan(12)) {
      held = new BloomFilter(pass.size() / 6);
      pass.forEachId(held::add);
    }
    if (held.mayContain(id)) {
      pass.remove(id);
    }
  }

  @Override
  Optional<PartitionSketch> snapshot() {
    pass.trim();
    return Optional.of(counted(PassFormat.encode(pass, selector)));
  }

  @Override
  boolean report(Consumer<SketchPage> parts, Consumer<List<SketchPage>> store) {
    List<SketchPage> pages = pages(snapshot().orElseThrow());
    // The parts go first, so that the coordinator merges while the store is written.
    pages.forEach(parts);
    store.accept(pages);
    return true;
  }
}
