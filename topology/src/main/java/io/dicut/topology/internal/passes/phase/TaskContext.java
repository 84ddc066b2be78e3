package io.dicut.topology.internal.passes.phase;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.SketchPage;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.wire.Messages;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** A task's access to Kafka Streams: its cursor, its store and its sinks. */
record TaskContext(ProcessorContext<byte[], TopicValue> context, Cursor cursor) {
  Checkpoints checkpoints() {
    return new Checkpoints(context.getStateStore(Names.STORE));
  }

  long now() {
    return context.currentSystemTimeMs();
  }

  void send(PassSpec spec, SpecificRecord message) {
    context.forward(
        new Record<>(
            spec.run().getRunId().getBytes(UTF_8),
            new TopicValue(spec.controlTopic(), Messages.encode(message)),
            now()),
        PhaseTopology.CONTROL);
  }

  void sendPart(PassSpec spec, SketchPage page) {
    context.forward(
        new Record<>(
            Pages.key(page), new TopicValue(spec.partsTopic(), Pages.CODEC.encode(page)), now()),
        PhaseTopology.PARTS);
  }
}
