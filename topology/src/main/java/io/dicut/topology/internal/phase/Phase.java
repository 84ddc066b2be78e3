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
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/** One pass of one run, and the topology that does it. */
public record Phase(
    RunStarted run,
    int pass,
    Settings settings,
    Selector selector,
    @Nullable SchemaRegistry registry) {

  static final String CONTROL = "control";
  static final String PARTS = "parts";
  static final String DEAD_LETTERS = "dead-letters";

  private static final String EDGES = "edges";
  private static final String SCAN = "scan";

  /** Describes a pass from the control log's run and plan, and this instance's own settings. */
  public static Phase of(
      Settings own, @Nullable SchemaRegistry registry, RunStarted run, int pass, ByteBuffer plan) {
    Settings settings = own.forRun(run.getSettings());
    Selector selector = Sequence.selector(RunSettings.options(settings), plan);
    return new Phase(run, pass, settings, selector, registry);
  }

  public String applicationId() {
    return Names.of(settings).phase(run.getRunId(), pass);
  }

  public Topology topology(Cursor.Source cursors) {
    Names names = Names.of(settings);
    ByteArrayDeserializer in = new ByteArrayDeserializer();
    ByteArraySerializer out = new ByteArraySerializer();
    Topology topology =
        new Topology()
            // The default extractor would reject records whose timestamp is -1.
            .addSource(
                AutoOffsetReset.earliest(),
                EDGES,
                new WallclockTimestampExtractor(),
                in,
                in,
                topic())
            .addProcessor(SCAN, () -> new ScanProcessor(this, cursors), EDGES)
            .addStateStore(
                Stores.keyValueStoreBuilder(
                    Stores.persistentKeyValueStore(Names.STORE),
                    Serdes.ByteArray(),
                    Serdes.ByteArray()),
                SCAN)
            .addSink(PARTS, names.partsTopic(run.getRunId()), out, out, SCAN)
            .addSink(CONTROL, names.controlTopic(), out, out, SCAN);
    deadLetterTopic().ifPresent(topic -> topology.addSink(DEAD_LETTERS, topic, out, out, SCAN));
    return topology;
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
