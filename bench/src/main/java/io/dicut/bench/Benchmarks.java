package io.dicut.bench;

import io.dicut.sketch.Estimate;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import picocli.CommandLine;

/** What the benchmarks' commands share. */
final class Benchmarks {
  private Benchmarks() {}

  /** Runs a picocli command with Kafka's logs off, and exits with its status. */
  static void execute(Object command, String[] args) {
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.defaultLogLevel", "off");
    System.exit(new CommandLine(command).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  static double mean(List<Estimate> runs, ToDoubleFunction<Estimate> figure) {
    return runs.stream().mapToDouble(figure).average().orElseThrow();
  }

  /** Returns the mean ± the standard deviation of the runs' estimates. */
  static String meanAndDeviation(List<Estimate> runs) {
    double mean = mean(runs, Estimate::estimate);
    double variance = mean(runs, run -> Math.pow(run.estimate() - mean, 2));
    return String.format(Locale.ROOT, "%.3f ± %.3f", mean, Math.sqrt(variance));
  }
}
