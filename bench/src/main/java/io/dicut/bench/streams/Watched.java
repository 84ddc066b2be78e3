package io.dicut.bench.streams;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.Watcher;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Starts instances of {@code watch} in this process, and waits for their results. */
final class Watched {
  private Watched() {}

  static Settings settings(EdgeTopic topic, Path state) {
    return topic.cluster.settings().with(Catalog.STATE_DIR, state.toString());
  }

  static Watcher start(Settings settings) {
    return Watcher.start(settings, Optional.empty());
  }

  static RunResult await(Watcher watcher, Predicate<RunResult> wanted) {
    while (true) {
      for (RunResult result : watcher.newResults()) {
        if (result.getError() != null) {
          throw new IllegalStateException(result.getError());
        }
        if (wanted.test(result)) {
          return result;
        }
      }
    }
  }

  static long sum(List<OffsetRange> ranges) {
    return ranges.stream().mapToLong(OffsetRange::getEnd).sum();
  }

  static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }
}
