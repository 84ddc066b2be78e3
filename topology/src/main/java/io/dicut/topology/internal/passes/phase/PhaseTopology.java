package io.dicut.topology.internal.passes.phase;

import io.dicut.topology.internal.config.Names;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.TopicNameExtractor;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.apache.kafka.streams.state.Stores;

/** The topology of a phase: one processor with one store, which does whatever pass is assigned. */
public final class PhaseTopology {
  static final String CONTROL = "control";
  static final String PARTS = "parts";
  static final String DEAD_LETTERS = "dead-letters";
  private static final String EDGES = "edges";
  private static final String SCAN = "scan";
  private static final Serializer<TopicValue> VALUES = (topic, addressed) -> addressed.value();

  private PhaseTopology() {}

  /**
   * Returns a topology that keeps running from run to run, and learns its output topics from each.
   */
  public static Topology standing(String topic, PassAssignment assignment, Cursor.Source cursors) {
    Topology topology = scanning(topic, assignment, cursors, new WallclockTimestampExtractor());
    TopicNameExtractor<byte[], TopicValue> addressee =
        (key, addressed, context) -> addressed.topic();
    List.of(PARTS, CONTROL, DEAD_LETTERS)
        .forEach(
            sink -> topology.addSink(sink, addressee, new ByteArraySerializer(), VALUES, SCAN));
    return topology;
  }

  /**
   * Returns a topology that does one pass over one topic, and whose description names its output
   * topics.
   */
  public static Topology of(PassSpec spec, String edges, Cursor.Source cursors) {
    Topology topology =
        scanning(
            edges,
            partition -> spec,
            cursors,
            (record, previous) -> Math.max(0, record.timestamp()));
    BiConsumer<String, String> sink =
        (name, topic) -> topology.addSink(name, topic, new ByteArraySerializer(), VALUES, SCAN);
    sink.accept(PARTS, spec.partsTopic());
    sink.accept(CONTROL, spec.controlTopic());
    spec.deadLetterTopic().ifPresent(topic -> sink.accept(DEAD_LETTERS, topic));
    return topology;
  }

  /**
   * Builds the source, the processor and the store. Kafka's default timestamp extractor would
   * reject a timestamp of -1, so callers give their own. It may be the wall clock where there is a
   * screen, since the screen keeps each record's true timestamp.
   */
  private static Topology scanning(
      String topic, PassAssignment assignment, Cursor.Source cursors, TimestampExtractor times) {
    ByteArrayDeserializer in = new ByteArrayDeserializer();
    return new Topology()
        .addSource(AutoOffsetReset.earliest(), EDGES, times, in, in, topic)
        .addProcessor(SCAN, () -> new ScanProcessor(topic, assignment, cursors), EDGES)
        .addStateStore(
            Stores.keyValueStoreBuilder(
                Stores.persistentKeyValueStore(Names.STORE),
                Serdes.ByteArray(),
                Serdes.ByteArray()),
            SCAN);
  }
}
