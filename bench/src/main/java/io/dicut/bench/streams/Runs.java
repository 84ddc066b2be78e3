package io.dicut.bench.streams;

import io.dicut.app.cli.Main;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.Monitor;
import io.dicut.topology.internal.operations.SingleRun;
import io.dicut.topology.internal.process.Folders;
import io.dicut.topology.internal.result.Results;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.common.header.internals.RecordHeaders;

/** Runs of dicut at its defaults, timed from connecting to having cleared up. */
public final class Runs {
  public record Measured(RunResult result, double seconds, List<Footprint.Peak> byMinute) {
    public Footprint.Peak peak() {
      return byMinute.stream().reduce(Footprint.Peak::max).orElseThrow();
    }
  }

  public record Timed(RunResult result, double seconds) {}

  private Runs() {}

  /**
   * Runs without measuring the size of the state, since the baselines do not pay for that either.
   */
  public static Timed unwatched(EdgeTopic topic, Settings asked) {
    long start = System.nanoTime();
    RunResult result = here(topic.cluster.settings().overriddenBy(asked));
    return new Timed(result, (System.nanoTime() - start) / 1e9);
  }

  /** Returns the seconds of some runs on a monitor, after its first. */
  public static double[] onMonitor(EdgeTopic topic, int runs) {
    List<RunResult> results = new ArrayList<>();
    try (Monitor monitor =
        Monitor.start(
            topic.cluster.settings().with(Catalog.EVERY, "1ms").with(Catalog.WINDOW, "1d"))) {
      monitor.recall(1, earlier -> {});
      while (results.size() <= runs) {
        monitor.tick();
        monitor.newResults().forEach(result -> results.add(Results.orThrow(result)));
      }
    }
    return results.stream()
        .skip(1)
        .mapToDouble(
            result ->
                Duration.between(result.getStartedAt(), result.getFinishedAt()).toMillis() / 1e3)
        .toArray();
  }

  public static Measured inProcess(EdgeTopic topic) {
    return measure(topic, Runs::here);
  }

  public static Measured inOwnProcess(EdgeTopic topic, String heap, String... flags) {
    return measure(
        topic,
        settings -> {
          ProcessBuilder command =
              new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-Xmx" + heap,
                  "-XX:+UseParallelGC",
                  "-cp",
                  System.getProperty("java.class.path"),
                  Main.class.getName(),
                  "run",
                  "--json",
                  "--quiet",
                  "--bootstrap-server=" + settings.get(Catalog.BOOTSTRAP_SERVER),
                  "--application-id=" + settings.get(Catalog.APPLICATION_ID),
                  "--state-dir=" + settings.get(Catalog.STATE_DIR),
                  "--topic=" + topic.name);
          command.command().addAll(List.of(flags));
          try {
            Process process = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
            byte[] json = process.getInputStream().readAllBytes();
            if (process.onExit().join().exitValue() != 0) {
              throw new IllegalStateException("the run failed in a heap of " + heap);
            }
            return topic.cluster.resultFormat().decode(json, new RecordHeaders());
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private static RunResult here(Settings settings) {
    return Results.orThrow(SingleRun.run(settings, progress -> {}).result());
  }

  private static Measured measure(EdgeTopic topic, Function<Settings, RunResult> run) {
    Path state = Folders.temporary("dicut-bench-");
    Footprint footprint = new Footprint(topic.cluster, state);
    try {
      long start = System.nanoTime();
      RunResult result =
          run.apply(topic.cluster.settings().with(Catalog.STATE_DIR, state.toString()));
      return new Measured(result, (System.nanoTime() - start) / 1e9, footprint.stop());
    } finally {
      footprint.stop();
      Folders.delete(state);
    }
  }
}
