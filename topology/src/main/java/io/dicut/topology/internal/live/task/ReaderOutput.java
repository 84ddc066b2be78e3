package io.dicut.topology.internal.live.task;

import org.jspecify.annotations.Nullable;

/** What a reader forwards. */
public sealed interface ReaderOutput permits ChangeBatch, ReaderOutput.DeadLetter {
  /** The value of a skipped record, on its way to the dead-letter topic. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record DeadLetter(byte @Nullable [] value) implements ReaderOutput {}
}
