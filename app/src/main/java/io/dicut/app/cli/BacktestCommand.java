package io.dicut.app.cli;

import io.dicut.app.http.BacktestPage;
import io.dicut.app.report.AlertLog;
import io.dicut.app.report.HistoryFormat;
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
import io.dicut.topology.internal.result.WarningCodes;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Play a file's history through the live cut, and print the figure at each step.")
final class BacktestCommand extends ConfiguredCommand {
  private static final long MOST_STEPS = 10_000_000;
  private static final long USUAL_STEPS = 200;
  private static final List<String> ROUND_STEPS =
      List.of("1s", "10s", "1m", "10m", "1h", "6h", "1d", "7d", "30d", "365d");
  // The reader's buffers, and those of sorting.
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
      description = "Also write a page of the results, which opens with no server.")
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
      checkPlace(html);
    }
    Optional<Duration> window = settings.find(Catalog.WINDOW);
    // The first step's window reaches back before --since.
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
      TimeRange times =
          timeline
              .times()
              .orElseThrow(
                  () ->
                      new InvalidInputException(
                          Text.printable(file)
                              + " has no rows that count, so there is nothing to play"
                              + graph.warnings(1).stream()
                                  .map(warning -> ". Warning: " + warning)
                                  .collect(Collectors.joining())));
      play(graph, timeline, steps(times, settings, progress), settings, progress);
    }
  }

  /** Refuses the page's place now, not after a long backtest. */
  private void checkPlace(Path page) {
    try {
      Path input = Path.of(file.equals("-") ? "/dev/stdin" : file);
      if (Files.exists(page) && Files.exists(input) && Files.isSameFile(page, input)) {
        throw new InvalidInputException("--html would overwrite the graph file " + page);
      }
    } catch (IOException e) {
      throw new InvalidInputException("--html: cannot write to " + page, e);
    }
    Path place = Files.exists(page) ? page : page.toAbsolutePath().resolveSibling(".");
    if (Files.isDirectory(page) || !Files.isWritable(place)) {
      throw new InvalidInputException("--html: cannot write to " + page);
    }
  }

  private Steps steps(TimeRange times, Settings settings, ProgressLine progress) {
    long every = settings.get(Catalog.EVERY).toMillis();
    // A monitor's properties file has the pace of its own runs.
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
      progress.note("Note: the steps are " + round + " apart; --every sets another length");
    } else if (every == 0) {
      throw new InvalidInputException("--every must be the length of a step, not off");
    }
    long start =
        Math.max(
            times.since(),
            settings.find(Catalog.SINCE).map(Instant::toEpochMilli).orElse(Long.MIN_VALUE));
    long last = Math.floorDiv(times.until() - 1, every) + 1;
    last =
        Math.min(
            last,
            Math.floorDiv(
                settings.find(Catalog.UNTIL).map(Instant::toEpochMilli).orElse(Long.MAX_VALUE),
                every));
    long first = Math.floorDiv(start, every) + 1;
    if (last < first || last - first >= MOST_STEPS) {
      throw new InvalidInputException(
          "the rows run from "
              + Instant.ofEpochMilli(times.since())
              + " to "
              + Instant.ofEpochMilli(times.until() - 1)
              + ", which is "
              + (last < first
                  ? "no whole step within --since and --until; shorten --every"
                  : "more than "
                      + Summary.count(MOST_STEPS, "step")
                      + "; lengthen --every, or narrow them with --since and --until"));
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
    Backtest.Listener listener =
        (until, group, live) -> {
          Instant end = Instant.ofEpochMilli(until);
          RunResult result = Results.of("backtest", shown, end, List.of(), end);
          result.setGraph(grouped ? group : null);
          alerts.computeIfAbsent(group, unused -> new LiveAlerts(settings)).complete(result, live);
          GraphFiles.report(graph, result);
          window.ifPresent(length -> result.setSince(end.minusMillis(length)));
          result.setUntil(end);
          result.getWarnings().addAll(graph.warnings(live.estimate()));
          WarningCodes.dropIgnored(result, settings);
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
