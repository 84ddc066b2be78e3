package io.dicut.topology.internal.passes.phase;

import org.jspecify.annotations.Nullable;

/**
 * The value of a record, with the topic to send it to. A phase that outlives a run learns its
 * output topics from each run.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record TopicValue(String topic, byte @Nullable [] value) {}
