package io.dicut.bench;

import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.bench.alerts.LargeWindow;
import io.dicut.bench.alerts.PlantedHistory;
import io.dicut.bench.alerts.Row;
import io.dicut.bench.streams.AlertLatency;
import io.dicut.rows.internal.times.TimeRange;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Measures what the alerts find, how often they fire, how soon, and what they cost. */
@Command(name = "bench/run alerts", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class AlertsBench implements Callable<Integer> {
  enum Part {
    PLANTS,
    LARGE,
    LATENCY
  }

  @Parameters(
      paramLabel = "FILE:SPAN:TIME[:WEIGHT]",
      description =
          "A history with its span, and the numbers of its time and weight columns, as in messages.txt:6h:3.")
  private List<String> histories = new ArrayList<>();

  @Option(names = "--only", split = ",", description = "Any of ${COMPLETION-CANDIDATES}.")
  private Set<Part> parts = EnumSet.allOf(Part.class);

  @Option(names = "--plants", description = "The plants of each shape in each history.")
  private int plants = 20;

  @Option(names = "--window", description = "The edges of the large window.")
  private int window = 1_000_000;

  public static void main(String[] args) {
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.defaultLogLevel", "off");
    System.exit(
        new CommandLine(new AlertsBench()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws IOException {
    if (parts.contains(Part.PLANTS) && !histories.isEmpty()) {
      System.out.println(PlantedHistory.HEADING);
      for (String history : histories) {
        String[] fields = history.split(":", -1);
        if (fields.length < 3) {
          System.err.println("give FILE:SPAN:TIME[:WEIGHT], not " + history);
          return 2;
        }
        Path file = Path.of(fields[0]);
        List<Row> rows =
            Row.read(
                file,
                Integer.parseInt(fields[2]),
                fields.length > 3 ? Integer.parseInt(fields[3]) : 0);
        System.out.println(
            new PlantedHistory(rows, TimeRange.parseDuration(fields[1]).toMillis())
                .measure(file.getFileName() + ", " + fields[1], plants));
      }
    }
    if (parts.contains(Part.LARGE)) {
      LargeWindow.measure(window);
    }
    if (parts.contains(Part.LATENCY)) {
      try (EmbeddedBroker broker = EmbeddedBroker.start()) {
        AlertLatency.measure(broker, 100);
      }
    }
    return 0;
  }
}
