package io.dicut.topology.internal.passes.coordinator;

import io.dicut.avro.RunFailed;
import java.util.List;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.Record;

/**
 * The outcome of an action: control messages and, if they end a run, its result and alerts. They
 * are written in one transaction.
 */
record Decision(
    List<SpecificRecord> messages,
    Optional<Record<byte[], byte[]>> result,
    List<Record<byte[], byte[]>> alerts) {
  Decision(List<SpecificRecord> messages) {
    this(messages, Optional.empty(), List.of());
  }

  boolean failsTheRun() {
    return messages.stream().anyMatch(RunFailed.class::isInstance);
  }
}
