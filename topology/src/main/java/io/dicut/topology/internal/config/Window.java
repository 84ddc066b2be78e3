package io.dicut.topology.internal.config;

import io.dicut.avro.RunStarted;

/**
 * The times of the records that a run counts, in milliseconds: from {@code since}, and before
 * {@code until}.
 */
public record Window(long since, long until) {
  public static final Window ALL = new Window(Long.MIN_VALUE, Long.MAX_VALUE);

  public static Window of(RunStarted run) {
    return new Window(
        run.getSince() == null ? ALL.since : run.getSince().toEpochMilli(),
        run.getUntil() == null ? ALL.until : run.getUntil().toEpochMilli());
  }
}
