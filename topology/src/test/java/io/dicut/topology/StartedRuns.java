package io.dicut.topology;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunStarted;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** The start of a run of this release, with no window and no warnings. */
public final class StartedRuns {
  private StartedRuns() {}

  public static RunStarted of(
      String runId,
      long number,
      String requestId,
      Map<String, String> settings,
      List<OffsetRange> offsets) {
    return new RunStarted(
        runId,
        number,
        requestId,
        settings,
        offsets,
        Instant.EPOCH,
        List.of(),
        null,
        0L,
        null,
        null,
        List.of(),
        null);
  }
}
