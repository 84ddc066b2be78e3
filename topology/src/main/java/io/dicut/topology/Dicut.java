package io.dicut.topology;

import io.dicut.avro.RunResult;
import io.dicut.topology.internal.operations.SingleRun;
import io.dicut.topology.internal.result.Results;

/** Runs an estimate on a cluster. For a source outside Kafka, see {@code Estimator}. */
public final class Dicut {
  private Dicut() {}

  /**
   * Does one run over {@code dicut.topic} and returns its record from the results topic. Other
   * instances with the same {@code application.id} share the work. Interrupting the thread cancels
   * the run, unless they can finish it.
   *
   * @throws io.dicut.sketch.InvalidInputException if the settings or the records are at fault
   * @throws io.dicut.sketch.DicutException if the run fails for another reason
   */
  public static RunResult run(DicutConfig config) {
    return Results.orThrow(SingleRun.run(config.settings(), progress -> {}).result());
  }
}
