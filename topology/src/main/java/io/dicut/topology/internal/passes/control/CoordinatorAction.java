package io.dicut.topology.internal.passes.control;

import io.dicut.avro.FailureReported;
import io.dicut.avro.RunRequested;
import io.dicut.avro.RunStarted;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;

/** What the control log asks of the coordinator next. */
public sealed interface CoordinatorAction {
  /** Take a snapshot and start the run asked for at offset {@code number}. */
  record Start(long number, RunRequested request) implements CoordinatorAction {}

  /**
   * Merge the parts of the current pass. The earlier passes ended at the times in {@code
   * boundaries}.
   */
  record Merge(RunStarted run, List<Instant> boundaries, ByteBuffer plan)
      implements CoordinatorAction {
    public int pass() {
      return boundaries.size() + 1;
    }
  }

  /** End a run that cannot go on. */
  record Fail(RunStarted run, List<Instant> boundaries, FailureReported failure)
      implements CoordinatorAction {}
}
