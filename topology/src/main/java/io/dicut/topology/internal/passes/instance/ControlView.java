package io.dicut.topology.internal.passes.instance;

import io.dicut.avro.RunRequested;
import io.dicut.topology.internal.passes.control.ControlState;
import io.dicut.topology.internal.passes.control.EndedRun;
import io.dicut.topology.internal.result.Progress;
import java.util.List;
import java.util.Optional;

/**
 * The control log as an instance last saw it, for other threads to read.
 *
 * @param ended the latest runs that have ended, oldest first
 */
public record ControlView(
    Optional<Progress> current,
    List<RunRequested> pending,
    List<EndedRun> ended,
    long keepFrom,
    long keepPartsFrom) {

  static ControlView of(ControlState state) {
    return new ControlView(
        state
            .active()
            .map(
                run ->
                    new Progress(
                        run.started(), run.completedPasses(), run.progress(), run.isScanning())),
        state.pending(),
        state.ended(),
        state.keepFrom(),
        state.keepPartsFrom());
  }

  public boolean isIdle() {
    return current.isEmpty() && pending.isEmpty();
  }

  public Optional<EndedRun> lastEnded() {
    return ended.isEmpty() ? Optional.empty() : Optional.of(ended.get(ended.size() - 1));
  }

  /**
   * Returns the number of the last run that ended, or -1. Runs end in the order of their numbers.
   */
  public long lastEndedNumber() {
    return lastEnded().map(EndedRun::number).orElse(-1L);
  }

  public boolean isRunning(String requestId) {
    return current.filter(progress -> progress.run().getRequestId().equals(requestId)).isPresent();
  }

  /** Tells whether a request is waiting or running. */
  public boolean isOpen(String requestId) {
    return isRunning(requestId)
        || pending.stream().map(RunRequested::getRequestId).anyMatch(requestId::equals);
  }

  public Optional<EndedRun> outcomeOf(String requestId) {
    return ended.stream().filter(run -> run.requestId().equals(requestId)).findFirst();
  }
}
