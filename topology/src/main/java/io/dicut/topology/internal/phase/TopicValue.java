package io.dicut.topology.internal.phase;

import org.jspecify.annotations.Nullable;

/**
 * The value of a record, with the topic that it is for. A standing phase learns its topics from
 * each run.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record TopicValue(String topic, byte @Nullable [] value) {}
