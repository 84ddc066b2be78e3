package io.dicut.topology.internal.phase;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunStarted;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.sketch.internal.pass.Room;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.sequence.Sequence;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One pass of one run. */
public record Phase(
    RunStarted run,
    int pass,
    Settings settings,
    Selector selector,
    @Nullable SchemaRegistry registry) {

  /** Describes a pass from the control log's run and plan, and this instance's own settings. */
  public static Phase of(
      Settings own, @Nullable SchemaRegistry registry, RunStarted run, int pass, ByteBuffer plan) {
    Settings settings = own.forRun(run.getSettings());
    Selector selector = Sequence.selector(RunSettings.options(settings), plan);
    return new Phase(run, pass, settings, selector, registry);
  }

  String partsTopic() {
    return Names.of(settings).partsTopic(run);
  }

  String controlTopic() {
    return Names.of(settings).controlTopic();
  }

  String topic() {
    return settings.get(Catalog.TOPIC);
  }

  Optional<String> deadLetterTopic() {
    return pass == 1 ? settings.find(Catalog.DEAD_LETTER_TOPIC) : Optional.empty();
  }

  /** Returns the partition's range; one that was added after the snapshot has none. */
  Optional<OffsetRange> range(int partition) {
    return run.getOffsets().stream().filter(range -> range.getPartition() == partition).findFirst();
  }

  /**
   * Sizes a partition by its share of the offsets. Compaction can make that share too small, so
   * none gets less than an even one; together they still hold at most twice what one partition
   * would.
   */
  Room room(OffsetRange range) {
    double total = run.getOffsets().stream().mapToDouble(r -> r.getEnd() - r.getStart()).sum();
    double share = (range.getEnd() - range.getStart()) / Math.max(1, total);
    return Room.changelog(Math.max(share, 1.0 / run.getOffsets().size()));
  }
}
