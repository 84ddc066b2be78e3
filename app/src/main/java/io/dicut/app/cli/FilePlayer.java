package io.dicut.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dicut.app.report.ProgressLine;
import io.dicut.avro.RunResult;
import io.dicut.files.internal.engine.GraphFile;
import io.dicut.files.internal.parsers.Batch;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Encoding;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.Window;
import io.dicut.topology.internal.operations.EdgeWriter;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Replays a file into an embedded broker over some seconds, for {@code watch FILE}. The file's
 * reader applies the filters and field mappings, and each remaining row becomes a JSON record.
 */
final class FilePlayer implements AutoCloseable {
  private static final long PLAY_MILLIS = 30_000;
  private static final long MOST_MILLIS_FOR_A_ROW = 100;

  private final EmbeddedGraph embedded;
  private final GraphFile file;

  private final Settings settings;
  private final long millis;

  private final ExecutorService thread = Executors.newSingleThreadExecutor();
  private final ProgressLine progress;
  private @Nullable CompletableFuture<Void> playing;

  private FilePlayer(
      EmbeddedGraph embedded, Optional<TimeRange> times, Settings given, ProgressLine progress) {
    this.embedded = embedded;
    this.progress = progress;
    file = embedded.file();
    millis = Math.max(1, Math.min(PLAY_MILLIS, MOST_MILLIS_FOR_A_ROW * file.counts().records()));
    Settings topic =
        embedded
            .settings()
            .with(Catalog.SOURCE_FIELD, "source")
            .with(Catalog.TARGET_FIELD, "target")
            .with(Catalog.IDENTITY, file.rules().identity(false) == Identity.PAIR ? "pair" : "key");
    topic = given.isGiven(Catalog.GROUP_BY) ? topic.with(Catalog.GROUP_BY, "group") : topic;
    long window = Window.moves(given) ? given.get(Catalog.WINDOW).toMillis() : 0;
    if (window > 0) {
      topic = topic.with(Catalog.WINDOW, given.text(Catalog.WINDOW).orElseThrow());
      topic =
          times.isPresent()
              ? topic.with(Catalog.TIME_FIELD, "time").with(Catalog.TIME_FORMAT, "millis")
              : topic;
      if (times.isPresent() && !given.isGiven(Catalog.CLOCK)) {
        topic = topic.with(Catalog.CLOCK, "rows");
        progress.remark(
            "the rows are played in the file's order in "
                + millis / 1000
                + " s, and the window follows their times");
      }
    }
    settings = topic;
  }

  /** Reads the whole file, and starts a broker with an empty topic. */
  static FilePlayer open(
      ConfiguredCommand command,
      String name,
      FileFlags flags,
      Settings given,
      ProgressLine progress) {
    Settings settings = EmbeddedGraph.forBroker(command, given);
    LiveSettings.check(settings);
    GraphFile file =
        GraphFiles.openGrouped(
            name,
            flags,
            Window.moves(settings) ? settings.without(Catalog.WINDOW) : settings,
            progress);
    EmbeddedGraph embedded = null;
    try {
      Optional<TimeRange> times = GraphFiles.check(file, progress);
      embedded =
          EmbeddedGraph.startBroker(
              file, settings, false, progress, local -> write(local, writer -> {}));
      progress.note("The embedded broker is at " + embedded.broker().bootstrapServers());
      return new FilePlayer(embedded, times, settings, progress);
    } catch (RuntimeException e) {
      file.close();
      if (embedded != null) {
        embedded.close();
      }
      throw e;
    }
  }

  /** Returns the settings that read the played records. */
  Settings settings() {
    return settings;
  }

  RunResult amend(RunResult result) {
    if (result.getRecords() == 0 && file.counts().records() > 0) {
      // The graph is empty only because no row has been played yet.
      result.setWarnings(
          result.getWarnings().stream()
              .filter(
                  printed -> Warning.codeOfPrinted(printed).orElse(null) != WarningCode.EMPTY_GRAPH)
              .toList());
    }
    return embedded.amend(result);
  }

  /** Starts the replay on the first call. Later calls tell whether it has ended, or throw. */
  boolean play() {
    if (playing == null) {
      playing = CompletableFuture.runAsync(this::playToTheEnd, thread);
    } else if (playing.isCompletedExceptionally()) {
      playing.join();
    }
    return playing.isDone();
  }

  @Override
  public void close() {
    thread.shutdownNow();
    try (file) {
      embedded.close();
    }
  }

  private void playToTheEnd() {
    write(settings, this::writeAll);
    progress.remark(
        "the last row has been played"
            + (Window.moves(settings) && !LiveSettings.followsRows(settings)
                ? ", so the window will now empty as its rows expire"
                : ", and the graph holds as it is; Ctrl-C ends"));
  }

  private static void write(Settings settings, Consumer<EdgeWriter> work) {
    // With one partition the rows keep their order, whether they have keys or not.
    EdgeWriter.write(
        settings,
        new EdgeWriter.Load(1, Encoding.JSON, false, Optional.empty(), Optional.empty()),
        work);
  }

  private void writeAll(EdgeWriter topic) {
    long startedAt = System.currentTimeMillis();
    long rows = file.counts().records();
    file.scan(
        1,
        () ->
            batch -> {
              for (int row = 0; row < batch.size(); row++) {

                long due = startedAt + millis * (batch.firstOrdinal + row) / rows;
                LockSupport.parkNanos(1_000_000 * (due - System.currentTimeMillis()));
                topic.record(
                    file.key(batch, row),
                    batch.isDelete(row) && batch.details.id(row) != null
                        ? null
                        : json(batch, row, batch.details.time(row)));
              }
            },
        share -> {});
  }

  private byte[] json(Batch batch, int row, long time) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("source", batch.sourceName(row))
            .put("target", batch.targetName(row));
    byte[] group = batch.details.group(row);
    if (group != null) {
      json.put("group", new String(group, UTF_8));
    }
    if (batch.isDelete(row)) {
      json.put("__deleted", true);
    }
    return json.put(EdgeWriter.WEIGHT_FIELD, batch.weight(row))
        .put("time", time)
        .toString()
        .getBytes(UTF_8);
  }
}
