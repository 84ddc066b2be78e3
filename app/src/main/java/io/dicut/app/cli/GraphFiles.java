package io.dicut.app.cli;

import io.dicut.app.report.ProgressLine;
import io.dicut.avro.RunResult;
import io.dicut.files.internal.engine.GraphFile;
import io.dicut.files.internal.engine.KeyedEdgeSink;
import io.dicut.files.internal.engine.ReadCounts;
import io.dicut.files.internal.layouts.FileOptions;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.OnError;
import io.dicut.topology.internal.config.Setting;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.EdgeWriter;
import io.dicut.warnings.internal.Warning;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;

/** Opens, checks and loads graph files for the commands. */
final class GraphFiles {
  static final List<Setting<?>> WINDOW = List.of(Catalog.WINDOW, Catalog.SINCE, Catalog.UNTIL);

  private GraphFiles() {}

  /**
   * Returns the settings that apply to a file. Field names from a properties file that names a
   * topic are dropped, since they describe that topic. So is a window without a time field.
   */
  static Settings forFile(ConfiguredCommand command, Settings given) {
    Settings settings = given;
    if (given.isGiven(Catalog.TOPIC) && !command.isFlagged(Catalog.TOPIC)) {
      for (Setting<?> field :
          List.of(
              Catalog.SOURCE_FIELD,
              Catalog.TARGET_FIELD,
              Catalog.WEIGHT_FIELD,
              Catalog.REVERSE_WEIGHT_FIELD,
              Catalog.EACH)) {
        settings = command.isFlagged(field) ? settings : settings.without(field);
      }
    }
    for (Setting<?> bound : WINDOW) {
      settings =
          command.isFlagged(bound) || given.isGiven(Catalog.TIME_FIELD)
              ? settings
              : settings.without(bound);
    }
    return settings;
  }

  static GraphFile open(String file, FileFlags flags, Settings settings, ProgressLine progress) {
    return open(file, flags.options(settings), settings, progress);
  }

  /** Opens a file whose rows may belong to several graphs. It keeps those at excluded vertices. */
  static GraphFile openGrouped(
      String file, FileFlags flags, Settings settings, ProgressLine progress) {
    return open(file, flags.options(settings, settings.find(Catalog.GROUP_BY)), settings, progress);
  }

  private static GraphFile open(
      String file, FileOptions options, Settings settings, ProgressLine progress) {
    GraphFile graph = GraphFile.open(file, options, settings.get(Catalog.ON_ERROR) == OnError.SKIP);
    graph.notes().forEach(progress::remark);
    return graph;
  }

  /**
   * Reads a whole file without writing it, so that a late fault leaves no part of a graph on a
   * topic. Returns the range of its rows' times, if it has any.
   */
  static Optional<TimeRange> check(GraphFile graph, ProgressLine progress) {
    LongSummaryStatistics times = new LongSummaryStatistics();
    graph.read(
        new KeyedEdgeSink((key, source, target, weight) -> {}, key -> {}, times),
        share -> progress.update("Checking", share));
    return times.getCount() == 0
        ? Optional.empty()
        : Optional.of(new TimeRange(times.getMin(), times.getMax() + 1));
  }

  /** Writes a file to the topic, and returns the warnings about that topic. */
  static List<Warning> load(
      GraphFile graph, Settings settings, EdgeWriter.Load load, ProgressLine progress) {
    return EdgeWriter.write(
        settings,
        load,
        topic ->
            graph.read(
                new KeyedEdgeSink(
                    topic::edge,
                    topic::delete,
                    load.times().isPresent() ? topic::stamp : time -> {}),
                share -> progress.update("Loading", share)));
  }

  /** Copies the file's record counts and window into a result. */
  static void report(GraphFile graph, RunResult result) {
    ReadCounts counts = graph.counts();
    result.setRecords(counts.records());
    result.setTombstones(counts.deletes());
    result.setLoops(counts.loops());
    result.setRejects(counts.rejects());
    graph.rules().window().start().ifPresent(result::setSince);
    graph.rules().window().end().ifPresent(result::setUntil);
  }
}
