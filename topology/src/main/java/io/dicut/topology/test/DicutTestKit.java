package io.dicut.topology.test;

import io.dicut.avro.ControlMessage;
import io.dicut.avro.Edge;
import io.dicut.avro.RunResult;
import io.dicut.avro.VertexSide;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.serdes.internal.records.EdgeFormat;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.result.WarningCodes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.streams.test.TestRecord;
import org.jspecify.annotations.Nullable;

/**
 * An edge topic in memory, and the real topologies to run over it under {@code TopologyTestDriver}:
 * coordinator, phases, RocksDB stores and control messages, with no broker.
 *
 * <pre>{@code
 * DicutTestKit kit = DicutTestKit.create(Map.of("dicut.budget", 10_000));
 * kit.edge("alice", "bob").edge("carol", "bob");
 * RunResult result = kit.run();
 * }</pre>
 *
 * <p>Add records and run again as often as you like; later runs see the earlier ones' control
 * messages, as a monitor would. A kit holds nothing to close, and is not thread-safe.
 */
public final class DicutTestKit {
  private static final AvroCodec<Edge> EDGE = AvroCodec.of(Edge.class);

  private static final EdgeFormat WEIGHTED = EdgeFormat.prepared("edges", false, true, null);

  private final List<List<TestRecord<byte[], byte[]>>> partitions = new ArrayList<>();
  final DrivenApplication application;
  private final List<String> topics;
  private final int partitionCount;
  private int keyless;

  private DicutTestKit(Settings settings, int partitionCount) {
    this.partitionCount = partitionCount;
    topics = EdgeTopics.names(settings);
    for (int partition = 0; partition < partitionCount * topics.size(); partition++) {
      partitions.add(new ArrayList<>());
    }
    application = new DrivenApplication(settings, partitions);
  }

  /** Makes a kit with one partition; {@code properties} are those of a {@code DicutConfig}. */
  public static DicutTestKit create(Map<?, ?> properties) {
    return create(properties, 1);
  }

  /** Makes a kit whose topic has the given number of partitions. */
  public static DicutTestKit create(Map<?, ?> properties, int partitions) {
    if (partitions < 1) {
      throw new IllegalArgumentException("partitions must be at least 1, not " + partitions);
    }
    Settings settings =
        Settings.DEFAULTS
            .with(Catalog.TOPIC, "edges")
            .overriddenBy(Settings.fromProperties(properties));
    RunSettings.check(settings);
    WarningCodes.check(settings);
    return new DicutTestKit(settings, partitions);
  }

  /** Appends an edge under the key that {@code dicut load} gives it: source, a tab, target. */
  public DicutTestKit edge(String source, String target) {
    return upsert(source + '\t' + target, source, target);
  }

  /** Appends an Avro edge that replaces any earlier one under {@code key}. */
  public DicutTestKit upsert(String key, String source, String target) {
    checkNames(source, target);
    return record(Fingerprints.utf8(key), EDGE.encode(new Edge(source, target)));
  }

  /**
   * Appends an edge with a weight, which counts if {@code dicut.weight.field} is {@code weight}.
   */
  public DicutTestKit edge(String source, String target, double weight) {
    return upsert(source + '\t' + target, source, target, weight);
  }

  /** The same under any key. */
  public DicutTestKit upsert(String key, String source, String target, double weight) {
    checkNames(source, target);
    return record(Fingerprints.utf8(key), WEIGHTED.encode(source, target, weight));
  }

  /** Appends a tombstone. */
  public DicutTestKit delete(String key) {
    return record(Fingerprints.utf8(key), null);
  }

  /** Appends a record as your producers write it. */
  public DicutTestKit record(byte @Nullable [] key, byte @Nullable [] value) {
    return record(new TestRecord<>(key, value));
  }

  /** Appends a record with headers. Records with equal keys go to one partition. */
  public DicutTestKit record(TestRecord<byte[], byte[]> record) {
    int hash = record.key() == null ? keyless++ : Arrays.hashCode(record.key());
    return record(Math.floorMod(hash, partitionCount), record);
  }

  /**
   * Appends a record to the partition of your choice, counted from 0. One without a timestamp gets
   * the present time.
   */
  public DicutTestKit record(int partition, TestRecord<byte[], byte[]> record) {
    return record(topics.get(0), partition, record);
  }

  /**
   * Does the same on one of the topics that {@code dicut.topic} lists. All other methods write to
   * the first.
   */
  public DicutTestKit record(String topic, int partition, TestRecord<byte[], byte[]> record) {
    if (!topics.contains(topic)) {
      throw new IllegalArgumentException("dicut.topic does not list " + topic);
    }
    partitions
        .get(topics.indexOf(topic) * partitionCount + Objects.checkIndex(partition, partitionCount))
        .add(
            record.timestamp() != null
                ? record
                : new TestRecord<>(
                    record.key(), record.value(), record.headers(), application.clock().instant()));
    return this;
  }

  /** Does a run over the records so far, and returns what the results topic got, failed or not. */
  public RunResult run() {
    return application.run();
  }

  /** Returns all that has been written to the control topic, in order. */
  public List<ControlMessage> controlMessages() {
    return application.controlMessages();
  }

  /** Returns all that has been written to the dead-letter topic. */
  public List<TestRecord<byte[], byte[]>> deadLetters() {
    return application.deadLetters();
  }

  /** Returns all that has been written to the cut topic, in order. A tombstone's value is null. */
  public List<TestRecord<String, VertexSide>> cutRecords() {
    return application.cutRecords();
  }

  /** Refuses a lone surrogate, which Avro would write as '?'. */
  private static void checkNames(String source, String target) {
    Fingerprints.utf8(source);
    Fingerprints.utf8(target);
  }
}
