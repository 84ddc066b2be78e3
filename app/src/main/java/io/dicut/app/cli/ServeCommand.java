package io.dicut.app.cli;

import io.dicut.app.http.History;
import io.dicut.app.http.StatusServer;
import io.dicut.app.report.HistoryFormat;
import io.dicut.app.report.ProgressLine;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Setting.Group;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.Monitor;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Estimate a topic's cut again and again: on a schedule, after new records, or on request.")
final class ServeCommand extends ConfiguredCommand {

  private static final Duration LONGEST_TICK = Duration.ofSeconds(1);

  @Option(
      names = "--embedded",
      paramLabel = "FILE",
      order = 1,
      description = "Try it with no cluster: load this graph into an embedded broker.")
  @Nullable String embedded;

  @Option(names = "--json", order = 2, description = "Print each result as a line of JSON.")
  boolean json;

  @Mixin FileFlags fileFlags = new FileFlags();

  ServeCommand(Console console) {
    super(console, EnumSet.complementOf(EnumSet.of(Group.LIVE, Group.WATCH, Group.ALERTS)));
  }

  @Override
  void run(Settings settings) {
    if (embedded == null) {
      requireCluster("give --bootstrap-server and --topic, or --embedded FILE");
      serve(settings, UnaryOperator.identity());
      return;
    }
    try (ProgressLine progress = progress();
        EmbeddedGraph graph =
            EmbeddedGraph.start(this, embedded, fileFlags, settings, true, progress)) {
      graph.file().warnings(1).forEach(warning -> progress.warn(warning.print()));
      progress.note("The embedded broker is at " + graph.broker().bootstrapServers());
      serve(graph.settings(), graph::amend);
    }
  }

  private void serve(Settings settings, UnaryOperator<RunResult> amend) {
    History history = new History(settings.get(Catalog.TOPIC));
    // Bind the port first. If it is in use, this instance fails before it joins the group.
    try (StatusServer server = StatusServer.bind(settings, history);
        Monitor monitor = Monitor.start(settings, server.address())) {
      monitor.recall(History.CAPACITY, history::recall);
      server.show(monitor);
      server.address().ifPresent(address -> progress().note("The page is at " + address));
      printResults(monitor, amend, history, settings.get(Catalog.EVERY));
    } catch (RuntimeException e) {
      // A signal interrupts this thread. That is the normal way to stop, so it is no error.
      if (!Thread.interrupted()) {
        throw e;
      }
    }
  }

  private void printResults(
      Monitor monitor, UnaryOperator<RunResult> amend, History history, Duration every) {
    Logger log = LoggerFactory.getLogger(ServeCommand.class);
    HistoryFormat format = json ? HistoryFormat.JSON : HistoryFormat.TABLE;
    format.header().ifPresent(this::print);
    Duration tick = every.isZero() || every.compareTo(LONGEST_TICK) > 0 ? LONGEST_TICK : every;
    Instant nextTick = Instant.MIN;
    Optional<String> obstacle = Optional.empty();
    while (!Thread.interrupted()) {
      if (Instant.now().isAfter(nextTick)) {
        nextTick = Instant.now().plus(tick);
        monitor.tick();
        if (!monitor.obstacle().equals(obstacle) && !Thread.currentThread().isInterrupted()) {
          obstacle = monitor.obstacle();
          log.info(obstacle.map(why -> "Not ready: " + why).orElse("Ready"));
        }
      }
      for (RunResult result : monitor.newResults()) {
        history.add(amend.apply(result));
        print(format.line(result));
      }
    }
  }
}
