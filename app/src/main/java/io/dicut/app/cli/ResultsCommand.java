package io.dicut.app.cli;

import io.dicut.app.report.HistoryFormat;
import io.dicut.avro.RunResult;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.ResultFeed;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Print the results so far, oldest first.")
final class ResultsCommand extends ConfiguredCommand {

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      order = 1,
      description = "table, json (one object to a line) or csv. Default: table.")
  HistoryFormat format = HistoryFormat.TABLE;

  @Option(names = "--json", order = 2, description = "Short for --format json.")
  boolean json;

  @Option(
      names = {"-f", "--follow"},
      order = 3,
      description = "Go on printing results as they arrive.")
  boolean follow;

  @Option(names = "--last", paramLabel = "N", order = 4, description = "Print only the last N.")
  @Nullable Integer last;

  private final Deque<String> held = new ArrayDeque<>();
  private boolean headed;
  private boolean caughtUp;

  ResultsCommand(Console console) {
    super(
        console,
        Set.of(),
        Catalog.TOPIC,
        Catalog.BOOTSTRAP_SERVER,
        Catalog.APPLICATION_ID,
        Catalog.SCHEMA_REGISTRY_URL,
        Catalog.RESULTS_TOPIC,
        Catalog.CONNECT_TIMEOUT);
  }

  @Override
  void run(Settings settings) {
    if (last != null && last < 0) {
      throw new InvalidInputException("--last must be 0 or more, not " + last);
    }
    HistoryFormat chosen = json ? HistoryFormat.JSON : format;
    Predicate<RunResult> wanted =
        result -> settings.find(Catalog.TOPIC).map(t -> t.equals(result.getTopic())).orElse(true);
    ResultFeed.read(
        settings,
        follow,
        result -> {
          if (wanted.test(result)) {
            offer(chosen, chosen.line(result));
          }
        },
        () -> {
          caughtUp = true;
          head(chosen);
          held.forEach(this::print);
        });
  }

  private void offer(HistoryFormat chosen, String line) {
    head(chosen);
    if (last == null || caughtUp) {
      print(line);
      return;
    }
    held.addLast(line);
    if (held.size() > last) {
      held.removeFirst();
    }
  }

  /** The header is printed late, so that a failure to connect leaves the output empty. */
  private void head(HistoryFormat chosen) {
    if (!headed) {
      headed = true;
      chosen.header().ifPresent(this::print);
    }
  }
}
