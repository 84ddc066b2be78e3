package io.dicut.topology.internal.phase;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionSketch;
import io.dicut.avro.SketchPage;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassFormat;
import io.dicut.sketch.internal.pass.Places;
import io.dicut.sketch.internal.pass.Selector;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps a partition's sketch. Its screen drops the records that cannot change it. */
final class FilterScan extends PartitionScan {
  private final Selector selector;
  private final boolean placesByIdAlone;
  private final Pass pass;
  private final Places places = new Places();
  private final HeldIds held;
  // True while every kept edge is known to have the identity of its two ends, and no weight.
  private boolean idsNameEnds;

  FilterScan(
      Phase phase,
      Selector selector,
      OffsetRange range,
      boolean screened,
      @Nullable PartitionSketch saved) {
    super(phase, range, screened, saved);
    this.selector = selector;
    placesByIdAlone = selector.placesByIdAlone();
    pass =
        saved == null
            ? new Pass(selector, phase.room(range))
            : PassFormat.decode(saved.getSketch(), selector, phase.room(range));
    idsNameEnds = saved == null && !selector.weighted();
    held = new HeldIds(pass);
  }

  @Override
  boolean absorb(long offset) {
    if (reader.isEdge()) {
      NamedEdge edge = reader.edge();
      boolean idNamesEnds = reader.id() == edge.pairId();
      if (pass.wants(reader.id(), edge.source(), edge.target(), edge.weight(), places)) {
        idsNameEnds &= idNamesEnds;
        return false;
      }
      // Whatever it replaces has the same places, and so is not wanted any more either.
      if (!reader.replacesPair() && (placesByIdAlone || (idsNameEnds && idNamesEnds))) {
        return true;
      }
    }
    return !held.contains(reader.id())
        && !(reader.replacesPair() && held.contains(reader.replacedPair()));
  }

  @Override
  void change(long offset) {
    if (reader.replacesPair()) {
      pass.remove(reader.replacedPair());
    }
    if (reader.isEdge()) {
      pass.offer(reader.id(), reader.edge());
    } else if (reader.isDelete()) {
      pass.remove(reader.id());
    }
  }

  @Override
  void remove(long id) {
    pass.remove(id);
  }

  @Override
  void expect(long id) {
    held.expect(id);
  }

  @Override
  void settled(boolean unexpected) {
    idsNameEnds &= !unexpected;
    held.settle(unexpected);
  }

  @Override
  Optional<PartitionSketch> snapshot() {
    pass.trim();
    return Optional.of(counted(PassFormat.encode(pass, selector)));
  }

  @Override
  boolean report(Consumer<SketchPage> parts, Consumer<List<SketchPage>> store) {
    List<SketchPage> pages = pages(snapshot().orElseThrow());
    store.accept(pages);
    pages.forEach(parts);
    return true;
  }
}
