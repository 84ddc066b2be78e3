package io.dicut.app.cli;

import io.dicut.app.http.History;
import io.dicut.app.http.StatusServer;
import io.dicut.app.report.HistoryFormat;
import io.dicut.app.report.ProgressLine;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Setting.Group;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.Watcher;
import io.dicut.topology.internal.result.Results;
import io.dicut.warnings.internal.Warning;
import java.net.URI;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Follow --topic and keep its cut up to date, within about a second of each change. With FILE, replay the file into an embedded broker.")
final class WatchCommand extends ConfiguredCommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "A graph to try it on, with no cluster.")
  @Nullable String file;

  @Option(names = "--json", order = 1, description = "Print each result as a line of JSON.")
  boolean json;

  @Mixin FileFlags fileFlags = new FileFlags();

  WatchCommand(Console console) {
    super(
        console,
        Set.of(Group.ROWS, Group.EDGES, Group.LIVE, Group.WATCH, Group.ALERTS, Group.DELIVERY),
        Catalog.ON_ERROR,
        Catalog.GAP,
        Catalog.EVERY,
        Catalog.HTTP_PORT,
        Catalog.HTTP_HOST,
        Catalog.BOOTSTRAP_SERVER,
        Catalog.APPLICATION_ID,
        Catalog.SCHEMA_REGISTRY_URL,
        Catalog.RESULTS_TOPIC,
        Catalog.CONNECT_TIMEOUT,
        Catalog.RESULTS_FORMAT,
        Catalog.STATE_DIR,
        Catalog.ROCKSDB_MEMORY_MB);
  }

  @Override
  void run(Settings given) {
    Settings settings = LiveSettings.withDefaults(given);
    try {
      if (file != null) {
        FilePlayer player;
        try (ProgressLine progress = progress()) {
          player = FilePlayer.open(this, file, fileFlags, settings, progress);
        }
        try (player) {
          watch(player.settings(), player::amend, player::play);
        }
      } else {
        requireCluster(FILE_OR_TOPIC);
        watch(settings, UnaryOperator.identity(), () -> false);
      }
    } catch (RuntimeException e) {
      // A signal interrupts this thread. That is the normal way to stop, so it is no error.
      if (!Thread.interrupted()) {
        throw e;
      }
    }
  }

  /**
   * Prints all instances' results, and calls {@code whileReady} often while this one is ready. That
   * tells whether the input has ended.
   */
  private void watch(
      Settings settings, UnaryOperator<RunResult> amend, BooleanSupplier whileReady) {
    String topic = settings.get(Catalog.TOPIC);
    History history = new History(topic);
    HistoryFormat format = json ? HistoryFormat.JSON : HistoryFormat.TABLE;
    Logger log = LoggerFactory.getLogger(WatchCommand.class);
    ExecutorService recalling = Executors.newSingleThreadExecutor();
    // Bind the port first. If it is in use, this instance fails before it joins the group.
    try (StatusServer server = StatusServer.bind(settings, history);
        Watcher watcher =
            Watcher.start(
                settings, server.address().map(page -> URI.create(page).getAuthority()))) {
      server.show(watcher);
      if (file == null) {
        watcher.notes().forEach(progress()::remark);
      }
      if (server.address().isPresent()) {
        progress().note("The page is at " + server.address().get());
        var unused =
            recalling.submit(() -> watcher.recall(history::recall, history::recallSuperseded));
      }
      format.liveHeader(settings.isGiven(Catalog.GROUP_BY)).ifPresent(this::print);
      Set<String> warned = new HashSet<>();
      Optional<String> obstacle = Optional.of("starting");
      while (!Thread.interrupted()) {
        for (RunResult result : watcher.newResults()) {
          history.add(amend.apply(result));
          print(format.liveLine(result));
          // The counts in a warning change with every result, so print each code only once.
          result.getWarnings().stream()
              .filter(
                  warning -> !json && warned.add(Warning.labelOfPrinted(warning).orElse(warning)))
              .forEach(progress()::warn);
          if (!json
              && result.getSpansToLearn() != null
              && result.getSpansToLearn() > 0
              && warned.add("learning")) {
            progress()
                .remark(
                    "the alerts are learning their levels, from "
                        + result.getSpansToLearn()
                        + " more spans once half of the window has rows; --alert-level needs no learning");
          }
          if (result.getGraph() == null) {
            Results.orThrow(result);
          }
        }
        Optional<String> now = watcher.obstacle();
        if (!now.equals(obstacle) && watcher.failure().isEmpty()) {
          obstacle = now;
          log.atLevel(watcher.blindness().isPresent() ? Level.WARN : Level.INFO)
              .log(obstacle.map(why -> "Not ready: " + why).orElse("Ready"));
        }
        if (obstacle.isEmpty() && whileReady.getAsBoolean()) {
          history.complete();
        }
      }
    } finally {
      recalling.shutdownNow();
    }
  }
}
