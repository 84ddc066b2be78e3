package io.dicut.app.cli;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Records when each pass over a file ends. */
final class PassClock {
  private final Instant startedAt = Instant.now();
  private final List<Instant> ends = new ArrayList<>();

  Instant startedAt() {
    return startedAt;
  }

  synchronized void reached(int pass) {
    while (ends.size() < pass - 1) {
      ends.add(Instant.now());
    }
  }

  /** Ends the last of {@code passes} now. */
  synchronized List<Instant> ends(int passes) {
    reached(passes + 1);
    return List.copyOf(ends);
  }
}
