package io.dicut.bench;

import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.bench.streams.OperatorSpeed;
import io.dicut.bench.streams.WatchScale;
import io.dicut.bench.streams.WatchSpeed;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Measures {@code watch} on a broker in this process. */
@Command(name = "bench/run watch", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class WatchBench implements Callable<Integer> {
  enum Part {
    SPEED,
    OPERATOR,
    GROUPED,
    GRAPHS,
    WINDOW,
    IDLE
  }

  @Option(names = "--edges", description = "The edges that the topic starts with, for speed.")
  private int edges = 5_000_000;

  @Option(names = "--only", split = ",", description = "Any of ${COMPLETION-CANDIDATES}.")
  private Set<Part> parts = EnumSet.allOf(Part.class);

  @Option(
      names = "--idle-after",
      description = "The seconds from the first result to timing it idle.")
  private int idleAfter = 60;

  public static void main(String[] args) {
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.defaultLogLevel", "off");
    System.exit(
        new CommandLine(new WatchBench()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.start()) {
      for (Part part : parts) {
        switch (part) {
          case SPEED -> WatchSpeed.measure(broker, edges);
          case OPERATOR -> OperatorSpeed.measure(broker, edges);
          case GROUPED -> WatchScale.groupedSpeed(broker, edges / 5);
          case GRAPHS -> WatchScale.graphs(broker);
          case WINDOW -> WatchScale.window(broker);
          case IDLE -> WatchScale.idle(broker, idleAfter);
        }
      }
    }
    return 0;
  }
}
