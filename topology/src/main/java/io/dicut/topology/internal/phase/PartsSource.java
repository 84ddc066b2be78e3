package io.dicut.topology.internal.phase;

import io.dicut.avro.RunStarted;
import io.dicut.avro.SketchPage;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** The parts topic, as its readers see it. */
@FunctionalInterface
public interface PartsSource {
  /**
   * Gives a run's pages to {@code reader} until it returns true, and returns the offset after the
   * last.
   *
   * @param scanning tells whether tasks are still at work, so that silence is no fault
   */
  long readParts(RunStarted run, long from, Predicate<SketchPage> reader, BooleanSupplier scanning);
}
