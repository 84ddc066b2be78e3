package io.dicut.topology.internal.passes.coordinator;

import io.dicut.avro.RunFailed;
import java.util.List;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.Record;

/**
 * The outcome of an action: control messages and, if they end a run, its result. They are written
 * in one transaction.
 */
record Decision(List<SpecificRecord> messages, Optional<Record<byte[], byte[]>> result) {
  boolean failsTheRun() {
    return messages.stream().anyMatch(RunFailed.class::isInstance);
  }
}
