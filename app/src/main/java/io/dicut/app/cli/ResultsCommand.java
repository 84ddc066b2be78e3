package io.dicut.app.cli;

import io.dicut.app.report.HistoryFormat;
import io.dicut.avro.RunResult;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.ResultReader;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Print the results so far, oldest first.")
final class ResultsCommand extends ConfiguredCommand {
  private static final Duration POLL = Duration.ofMillis(200);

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
    try (Cluster cluster = Cluster.connect(settings)) {
      cluster.topics().requireApplicationTopic(cluster.names().resultsTopic());
      try (ResultReader reader = ResultReader.fromStart(cluster)) {
        chosen.header().ifPresent(this::print);
        Deque<String> held = new ArrayDeque<>();
        reader.catchUp(result -> offer(held, wanted.test(result) ? chosen.line(result) : null));
        held.forEach(this::print);
        while (follow) {
          reader.poll(POLL).stream().filter(wanted).map(chosen::line).forEach(this::print);
        }
      } catch (InterruptException e) {
        // Ctrl-C is how following ends.
        Thread.interrupted();
      }
    }
  }

  private void offer(Deque<String> held, @Nullable String line) {
    if (line == null) {
      return;
    }
    if (last == null) {
      print(line);
      return;
    }
    held.addLast(line);
    if (held.size() > last) {
      held.removeFirst();
    }
  }
}
