package io.dicut.topology.internal.passes.coordinator;

import io.dicut.avro.RunResult;
import io.dicut.serdes.internal.records.RecordFormat;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.passes.phase.Cursor;
import java.util.concurrent.Executor;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;

/**
 * The coordinator's topology. The control topic has one partition, so the consumer group elects one
 * coordinator and replaces it when it dies; exactly-once processing fences the old one.
 *
 * @param actions runs merges and solves, which take longer than a transaction should stay open
 */
public record Coordinator(
    Settings settings, CoordinatorIo io, RecordFormat<RunResult> resultFormat, Executor actions) {

  /** Gives each action its own thread, so that failing a run need not wait for a long solve. */
  public static final Executor IN_BACKGROUND =
      action -> {
        Thread thread = new Thread(action, "dicut-coordinator-action");
        thread.setDaemon(true);
        thread.start();
      };

  static final String CONTROL = "control";
  static final String RESULTS = "results";
  static final String ALERTS = "alerts";

  private static final String LOG = "control-log";
  private static final String COORDINATE = "coordinate";

  public Topology topology(Cursor.Source cursors) {
    Names names = Names.of(settings);
    ByteArrayDeserializer in = new ByteArrayDeserializer();
    ByteArraySerializer out = new ByteArraySerializer();
    Topology topology =
        new Topology()
            .addSource(
                AutoOffsetReset.earliest(),
                LOG,
                new WallclockTimestampExtractor(),
                in,
                in,
                names.controlTopic())
            .addProcessor(COORDINATE, () -> new CoordinatorProcessor(this, cursors), LOG)
            .addSink(CONTROL, names.controlTopic(), out, out, COORDINATE)
            .addSink(RESULTS, names.resultsTopic(), out, out, COORDINATE);
    settings
        .find(Catalog.ALERTS_TOPIC)
        .ifPresent(topic -> topology.addSink(ALERTS, topic, out, out, COORDINATE));
    return topology;
  }
}
