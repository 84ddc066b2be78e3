package io.dicut.app.cli;

import io.dicut.app.http.BacktestPage;
import io.dicut.app.report.AlertSummary;
import io.dicut.app.report.FigureSummary;
import io.dicut.app.report.HistoryFormat;
import io.dicut.app.report.OutputFiles;
import io.dicut.app.report.ProgressLine;
import io.dicut.app.report.Summary;
import io.dicut.avro.RunResult;
import io.dicut.engine.internal.graphs.EngineRules;
import io.dicut.engine.internal.graphs.GraphReport;
import io.dicut.engine.internal.replay.Backtest;
import io.dicut.rows.internal.text.Text;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Exclusions;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Setting.Group;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.result.LiveResults;
import io.dicut.topology.internal.result.Results;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Play a file or a topic in order of time, and print the figure at each step. Of a row that is replaced, a file or --time-field counts only the last version; a topic's timestamps give each version its time.")
final class BacktestCommand extends ConfiguredCommand {
  private static final long MOST_STEPS = 10_000_000;
  private static final long MOST_STEPS_UNASKED = 100_000;
  private static final long USUAL_STEPS = 200;
  private static final List<String> ROUND_STEPS =
      List.of("1s", "10s", "1m", "10m", "1h", "6h", "1d", "7d", "30d", "365d");
  // The heap kept for the file reader's buffers and for sorting the rows.
  private static final long OTHER_HEAP = 24 << 20;

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "The rows, in any order; - for standard input.")
  @Nullable String file;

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

  @Option(
      names = "--record-format",
      paramLabel = "FORMAT",
      order = 4,
      description = "How the topic's records are encoded, as --format says elsewhere.")
  @Nullable String recordFormat;

  @Mixin FileFlags fileFlags = new FileFlags();

  /** The ends of the first and the last step, and the time between two, in milliseconds. */
  private record Steps(long first, long last, long every) {}

  BacktestCommand(Console console) {
    super(
        console,
        Set.of(Group.ROWS, Group.LIVE, Group.ALERTS),
        Catalog.EVERY,
        Catalog.THRESHOLD,
        Catalog.GAP,
        Catalog.ON_ERROR,
        Catalog.TOPIC,
        Catalog.IDENTITY,
        Catalog.KEY_SERDE,
        Catalog.VALUE_SERDE,
        Catalog.BOOTSTRAP_SERVER,
        Catalog.SCHEMA_REGISTRY_URL,
        Catalog.CONNECT_TIMEOUT);
  }

  @Override
  void run(Settings given) {
    Settings settings = file == null ? forTopic(given) : forFile(file, given);
    if (html != null) {
      OutputFiles.check("--html", html, Objects.requireNonNullElse(file, "-"));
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
        BacktestInput input =
            file == null
                ? BacktestInput.ofTopic(reading, progress)
                : BacktestInput.ofFile(file, fileFlags, reading, progress)) {
      LongSummaryStatistics times = input.timeline().times();
      if (times.getCount() == 0) {
        throw withDoubts(
            Text.printable(input.title()) + " has no rows that count, so there is nothing to play",
            input,
            settings);
      }
      Steps steps;
      try {
        steps = steps(new TimeRange(times.getMin(), times.getMax() + 1), settings, progress);
      } catch (InvalidInputException e) {
        throw withDoubts(String.valueOf(e.getMessage()), input, settings);
      }
      play(input, steps, settings, progress);
    }
  }

  private Settings forTopic(Settings given) {
    requireCluster(FILE_OR_TOPIC);
    return recordFormat == null ? given : given.with(Catalog.FORMAT, recordFormat);
  }

  private Settings forFile(String name, Settings given) {
    EmbeddedGraph.refuseTopicFlags(this);
    if (isFlagged(Catalog.TOPIC) || recordFormat != null) {
      throw new InvalidInputException(FILE_OR_TOPIC + ", but not both");
    }
    Settings settings = GraphFiles.forFile(this, given);
    if (!settings.isGiven(Catalog.TIME_FIELD)) {
      throw new InvalidInputException(
          "--time-field is missing; it names the column that puts the rows in order. 'dicut inspect "
              + Text.printable(name)
              + "' shows the columns");
    }
    return settings;
  }

  /** Returns an error with the doubts about the input, which may be its true cause. */
  private static InvalidInputException withDoubts(
      String cause, BacktestInput input, Settings settings) {
    String warnings =
        input.describe(new LiveResults(settings).begin("", Instant.EPOCH, "")).stream()
            .map(warning -> ". Warning: " + warning.print())
            .collect(Collectors.joining());
    return new InvalidInputException(cause + warnings);
  }

  private Steps steps(TimeRange times, Settings settings, ProgressLine progress) {
    long every = settings.get(Catalog.EVERY).toMillis();
    long window = settings.find(Catalog.WINDOW).map(Duration::toMillis).orElse(Long.MAX_VALUE);
    long most = isFlagged(Catalog.EVERY) ? MOST_STEPS : MOST_STEPS_UNASKED;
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
      // A longer step would leave rows that no window holds.
      String length =
          TimeRange.parseDuration(round).toMillis() > window
              ? settings.text(Catalog.WINDOW).orElseThrow()
              : round;
      every = TimeRange.parseDuration(length).toMillis();
      progress.remark("the steps are " + length + " apart; --every sets another length");
    } else if (every == 0) {
      throw new InvalidInputException("--every must be the length of a step, not off");
    } else if (every > window) {
      progress.remark(
          "the steps are longer than the window, so the rows between two windows are in no result");
    }
    long since = settings.find(Catalog.SINCE).map(Instant::toEpochMilli).orElse(Long.MIN_VALUE);
    long until = settings.find(Catalog.UNTIL).map(Instant::toEpochMilli).orElse(Long.MAX_VALUE);
    long first = Math.floorDiv(Math.max(times.since(), since), every) + 1;
    long last = Math.min(Math.floorDiv(times.until() - 1, every) + 1, Math.floorDiv(until, every));
    if (last < first || last - first >= most) {
      String problem =
          last < first
              ? "no whole step within --since and --until; shorten --every"
              : "more than %s; narrow them with --since and --until, or lengthen --every"
                  .formatted(Summary.count(most, "step"));
      throw new InvalidInputException(
          "the rows run from %s to %s, which is %s"
              .formatted(
                  Instant.ofEpochMilli(times.since()),
                  Instant.ofEpochMilli(times.until() - 1),
                  problem));
    }
    return new Steps(first * every, last * every, every);
  }

  private void play(BacktestInput input, Steps steps, Settings settings, ProgressLine progress) {
    HistoryFormat chosen = json ? HistoryFormat.JSON : format;
    Optional<Duration> window = settings.find(Catalog.WINDOW);
    LiveResults results = new LiveResults(settings);
    FigureSummary figures = new FigureSummary();
    AlertSummary alerts = new AlertSummary();
    BacktestPage page = new BacktestPage(input.title());
    HeapBudget heap = HeapBudget.ofHeap(OTHER_HEAP + (html == null ? 0 : BacktestPage.MOST_BYTES));
    // --until only ends the steps, so the window still moves.
    EngineRules rules =
        LiveSettings.rules(settings.without(Catalog.UNTIL), Exclusions.of(settings));
    progress.close();
    chosen.liveHeader(rules.grouped()).ifPresent(this::print);
    try (Backtest backtest =
        new Backtest(input.timeline(), rules, heap, settings.get(Catalog.MAX_GRAPHS))) {
      for (long until = steps.first; until <= steps.last; until += steps.every) {
        Instant end = Instant.ofEpochMilli(until);
        for (GraphReport report : advance(backtest, end)) {
          RunResult result = results.begin("backtest", end, report.graph());
          results.complete(result, report);
          Results.warn(
              result,
              input.describe(result).stream()
                  .filter(doubt -> doubt.warns(report.estimate()))
                  .toList(),
              settings);
          result.setSince(
              window.map(end::minus).or(() -> settings.find(Catalog.SINCE)).orElse(null));
          result.setUntil(end);
          figures.add(result);
          alerts.add(result);
          if (html != null) {
            page.add(result);
          }
          progress.close();
          print(chosen.liveLine(result));
        }
        progress.update("Playing", (until - steps.first + 1.0) / (steps.last - steps.first + 1.0));
      }
    }
    progress.close();
    // The page comes first, since a reader of the output such as head may be gone.
    if (html != null) {
      page.write(html, settings);
    }
    Stream.concat(
            figures.lines(settings.find(Catalog.THRESHOLD)).stream(),
            alerts.lines(Duration.ofMillis(steps.last - steps.first + steps.every)).stream())
        .forEach(chosen == HistoryFormat.TABLE ? this::print : progress::note);
    if (html != null) {
      progress.note("The page is in " + Text.printable(html.toString()));
    }
  }

  private static List<GraphReport> advance(Backtest backtest, Instant until) {
    try {
      return backtest.advance(until.toEpochMilli());
    } catch (Backtest.OverflowException e) {
      throw new InvalidInputException(
          "before " + until + " " + LiveResults.explain(e.overflow()), e);
    }
  }
}
