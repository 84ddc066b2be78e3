package io.dicut.app.cli;

import io.dicut.app.report.ProgressLine;
import io.dicut.avro.RunResult;
import io.dicut.engine.internal.intake.RowChange;
import io.dicut.engine.internal.replay.Timeline;
import io.dicut.files.internal.engine.GraphFile;
import io.dicut.files.internal.parsers.Batch;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.TopicHistory;
import io.dicut.warnings.internal.Warning;
import java.io.File;
import java.util.List;
import java.util.Objects;

/** The history that a backtest plays: a file's or a topic's. */
interface BacktestInput extends AutoCloseable {
  String title();

  Timeline timeline();

  /** Fills in what was read, and returns the doubts about it. */
  List<Warning> describe(RunResult result);

  @Override
  void close();

  /** Reads a file, which must have a time field. */
  static BacktestInput ofFile(
      String name, FileFlags flags, Settings settings, ProgressLine progress) {
    try (GraphFile file = GraphFiles.openGrouped(name, flags, settings, progress)) {
      Timeline timeline =
          new Timeline(
              file.isChangelog() ? Timeline.Versions.LAST : Timeline.Versions.UNIQUE,
              file.isWeighted());
      try {
        file.scan(
            1,
            () -> batch -> add(file, batch, timeline),
            share -> progress.update("Reading", share));
      } catch (RuntimeException e) {
        timeline.close();
        throw e;
      }
      return new OfFile(
          name.equals("-") ? "standard input" : new File(name).getName(),
          timeline,
          file,
          file.warnings(1));
    }
  }

  static BacktestInput ofTopic(Settings settings, ProgressLine progress) {
    TopicHistory history = TopicHistory.read(settings, share -> progress.update("Reading", share));
    history.notes().forEach(progress::remark);
    return new OfTopic(settings.get(Catalog.TOPIC), history);
  }

  private static void add(GraphFile file, Batch batch, Timeline timeline) {
    Identity identity = file.rules().identity(false);
    RowChange.IdKind kind =
        identity == Identity.PAIR ? RowChange.IdKind.PAIR : RowChange.IdKind.KEY;
    RowChange row = new RowChange();
    NamedEdge edge = new NamedEdge();
    for (int at = 0; at < batch.size(); at++) {
      long id =
          identity == Identity.RECORD ? Ranks.mix(batch.firstOrdinal + at) : file.id(batch, at);
      row.of(
          id,
          kind,
          Objects.requireNonNullElse(batch.details.group(at), RowChange.NO_GROUP),
          batch.details.time(at));
      batch.name(at, edge);
      edge.setWeight(batch.weight(at));
      timeline.add(0, batch.isDelete(at) ? row.remove() : row.put(edge));
    }
  }

  /** A file that has been read. */
  record OfFile(String title, Timeline timeline, GraphFile file, List<Warning> warnings)
      implements BacktestInput {
    @Override
    public List<Warning> describe(RunResult result) {
      GraphFiles.report(file, result);
      return warnings;
    }

    @Override
    public void close() {
      timeline.close();
    }
  }

  /** A topic that has been read. */
  record OfTopic(String title, TopicHistory history) implements BacktestInput {
    @Override
    public Timeline timeline() {
      return history.timeline();
    }

    @Override
    public List<Warning> describe(RunResult result) {
      return history.describe(result);
    }

    @Override
    public void close() {
      history.close();
    }
  }
}
