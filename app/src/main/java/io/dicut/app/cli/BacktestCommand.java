package io.dicut.app.cli;

import io.dicut.app.http.BacktestPage;
import io.dicut.app.report.AlertLog;
import io.dicut.app.report.HistoryFormat;
import io.dicut.app.report.OutputFiles;
import io.dicut.app.report.ProgressLine;
import io.dicut.app.report.Summary;
import io.dicut.avro.RunResult;
import io.dicut.files.internal.backtest.Backtest;
import io.dicut.files.internal.backtest.Timeline;
import io.dicut.files.internal.engine.GraphFile;
import io.dicut.rows.internal.text.Text;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.live.GraphFullException;
import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Setting.Group;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.result.LiveAlerts;
import io.dicut.topology.internal.result.Results;
import io.dicut.warnings.internal.Warning;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Replay a file's rows in order of time, and print what watch would have reported at each step.")
final class BacktestCommand extends ConfiguredCommand {
  private static final long MOST_STEPS = 10_000_000;
  private static final long USUAL_STEPS = 200;
  private static final List<String> ROUND_STEPS =
      List.of("1s", "10s", "1m", "10m", "1h", "6h", "1d", "7d", "30d", "365d");
  // The heap kept for the file reader's buffers and for sorting the rows.
  private static final long OTHER_HEAP = 24 << 20;

  @Parameters(paramLabel = "FILE", description = "The rows, in any order; - for standard input.")
  String file = "";

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      order = 1,
      description = "table, json (one result to a line) or csv. Default: table.")
  HistoryFormat format = HistoryFormat.TABLE;

  @Option(names = "--json", order = 2, description = "Short for --format json.")
  boolean json;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      order = 3,
      description = "Also write the results as one HTML page, which needs no server.")
  @Nullable Path html;

  @Mixin FileFlags fileFlags = new FileFlags();

  /** The ends of the first and the last step, and the time between two, in milliseconds. */
  private record Steps(long first, long last, long every) {}

  BacktestCommand(Console console) {
    super(
        console,
        Set.of(Group.ROWS, Group.LIVE),
        Catalog.EVERY,
        Catalog.THRESHOLD,
        Catalog.GAP,
        Catalog.ON_ERROR);
  }

  @Override
  void run(Settings given) {
    Settings settings = GraphFiles.forFile(this, given);
    if (!settings.isGiven(Catalog.TIME_FIELD)) {
      throw new InvalidInputException(
          "--time-field is missing; it names the column that puts the rows in order. 'dicut inspect "
              + Text.printable(file)
              + "' shows the columns");
    }
    if (html != null) {
      OutputFiles.check("--html", html, file);
    }
    Optional<Duration> window = settings.find(Catalog.WINDOW);
    // The first step's window starts before --since, so the rows must be read from there.
    Settings reading = settings.without(Catalog.WINDOW);
    if (window.isPresent() && settings.isGiven(Catalog.SINCE)) {
      Instant start = settings.get(Catalog.SINCE).minus(window.get());
      reading =
          start.isBefore(Instant.EPOCH)
              ? reading.without(Catalog.SINCE)
              : reading.with(Catalog.SINCE, start.toString());
    }
    try (ProgressLine progress = progress();
        GraphFile graph = GraphFiles.openGrouped(file, fileFlags, reading, progress);
        Timeline timeline =
            new Timeline(
                graph,
                settings.get(Catalog.MAX_GRAPHS),
                share -> progress.update("Reading", share))) {
      TimeRange times = timeline.times().orElseThrow(() -> nothingToPlay(graph));
      play(graph, timeline, steps(times, settings, progress), settings, progress);
    }
  }

  private InvalidInputException nothingToPlay(GraphFile graph) {
    String warnings =
        graph.warnings(1).stream()
            .map(warning -> ". Warning: " + warning.print())
            .collect(Collectors.joining());
    return new InvalidInputException(
        Text.printable(file) + " has no rows that count, so there is nothing to play" + warnings);
  }

  private Steps steps(TimeRange times, Settings settings, ProgressLine progress) {
    long every = settings.get(Catalog.EVERY).toMillis();
    // Only the flag counts. An 'every' in a properties file is meant for serve.
    if (!isFlagged(Catalog.EVERY)) {
      String round =
          ROUND_STEPS.stream()
              .filter(
                  step ->
                      USUAL_STEPS * TimeRange.parseDuration(step).toMillis()
                          >= times.until() - times.since())
              .findFirst()
              .orElse(ROUND_STEPS.get(ROUND_STEPS.size() - 1));
      every = TimeRange.parseDuration(round).toMillis();
      progress.remark("the steps are " + round + " apart; --every sets another length");
    } else if (every == 0) {
      throw new InvalidInputException("--every must be the length of a step, not off");
    }
    long since = settings.find(Catalog.SINCE).map(Instant::toEpochMilli).orElse(Long.MIN_VALUE);
    long until = settings.find(Catalog.UNTIL).map(Instant::toEpochMilli).orElse(Long.MAX_VALUE);
    long first = Math.floorDiv(Math.max(times.since(), since), every) + 1;
    long last = Math.min(Math.floorDiv(times.until() - 1, every) + 1, Math.floorDiv(until, every));
    if (last < first || last - first >= MOST_STEPS) {
      String problem =
          last < first
              ? "no whole step within --since and --until; shorten --every"
              : "more than %s; lengthen --every, or narrow them with --since and --until"
                  .formatted(Summary.count(MOST_STEPS, "step"));
      throw new InvalidInputException(
          "the rows run from %s to %s, which is %s"
              .formatted(
                  Instant.ofEpochMilli(times.since()),
                  Instant.ofEpochMilli(times.until() - 1),
                  problem));
    }
    return new Steps(first * every, last * every, every);
  }

  private void play(
      GraphFile graph, Timeline timeline, Steps steps, Settings settings, ProgressLine progress) {
    HistoryFormat chosen = json ? HistoryFormat.JSON : format;
    boolean grouped = settings.isGiven(Catalog.GROUP_BY);
    Optional<Long> window = settings.find(Catalog.WINDOW).map(Duration::toMillis);
    Map<String, String> shown = LiveSettings.given(settings);
    Map<String, LiveAlerts> alerts = new HashMap<>();
    AlertLog fired = new AlertLog();
    BacktestPage page =
        new BacktestPage(file.equals("-") ? "standard input" : new File(file).getName());
    HeapBudget heap = HeapBudget.ofHeap(OTHER_HEAP + (html == null ? 0 : BacktestPage.MOST_BYTES));
    Backtest backtest = new Backtest(timeline, LiveSettings.graphs(settings, heap));
    progress.close();
    chosen.liveHeader(grouped).ifPresent(this::print);
    DoubleFunction<List<Warning>> fileWarnings = GraphFiles.warningsByEstimate(graph);
    Backtest.Listener listener =
        (until, group, live) -> {
          Instant end = Instant.ofEpochMilli(until);
          RunResult result = Results.of("backtest", shown, end, List.of(), end);
          result.setGraph(grouped ? group : null);
          alerts.computeIfAbsent(group, unused -> new LiveAlerts(settings)).complete(result, live);
          GraphFiles.report(graph, result);
          window.ifPresent(length -> result.setSince(end.minusMillis(length)));
          result.setUntil(end);
          Results.warn(result, fileWarnings.apply(live.estimate()), settings);
          fired.add(result);
          if (html != null) {
            page.add(result);
          }
          progress.close();
          print(chosen.liveLine(result));
        };
    for (long until = steps.first; until <= steps.last; until += steps.every) {
      try {
        backtest.advance(until, window, listener);
      } catch (GraphFullException full) {
        throw new InvalidInputException(
            "before " + Instant.ofEpochMilli(until) + " " + LiveSettings.explain(full), full);
      }
      progress.update("Playing", (until - steps.first + 1.0) / (steps.last - steps.first + 1.0));
    }
    progress.close();
    fired
        .lines(settings.find(Catalog.THRESHOLD))
        .forEach(chosen == HistoryFormat.TABLE ? this::print : progress::note);
    if (html != null) {
      page.write(html, settings);
      progress.note("The page is in " + Text.printable(html.toString()));
    }
  }
}
