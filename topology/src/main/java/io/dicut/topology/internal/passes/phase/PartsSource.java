package io.dicut.topology.internal.passes.phase;

import io.dicut.avro.RunStarted;
import io.dicut.avro.SketchPage;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** Reads the parts topic. */
@FunctionalInterface
public interface PartsSource {
  /**
   * Gives a run's pages to {@code reader} until it returns true, and returns the offset after the
   * last.
   *
   * @param scanning tells whether tasks are still reading, in which case waiting does not time out
   */
  long readParts(RunStarted run, long from, Predicate<SketchPage> reader, BooleanSupplier scanning);
}
