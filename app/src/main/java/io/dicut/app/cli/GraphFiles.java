package io.dicut.app.cli;

import io.dicut.app.report.ProgressLine;
import io.dicut.avro.RunResult;
import io.dicut.files.internal.engine.GraphFile;
import io.dicut.files.internal.engine.ReadCounts;
import io.dicut.files.internal.layouts.FileOptions;
import io.dicut.rows.internal.text.Text;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Encoding;
import io.dicut.topology.internal.config.OnError;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.EdgeWriter;
import java.util.Optional;

/** What every command that reads a graph file tells the user about it. */
final class GraphFiles {
  private GraphFiles() {}

  static GraphFile open(
      String file, FileOptions options, Settings settings, ProgressLine progress) {
    GraphFile graph = GraphFile.open(file, options, settings.get(Catalog.ON_ERROR) == OnError.SKIP);
    graph.notes().forEach(note -> progress.note("Note: " + Text.printable(note)));
    return graph;
  }

  static void report(ReadCounts counts, RunResult result) {
    result.setRecords(counts.records());
    result.setLoops(counts.loops());
    result.setRejects(counts.rejects());
    skipped(counts).ifPresent(result.getWarnings()::add);
  }

  static Optional<String> skipped(ReadCounts counts) {
    return counts.firstRejects().stream()
        .findFirst()
        .map(first -> "bad lines skipped: " + counts.rejects() + "; the first is " + first);
  }

  static ReadCounts load(
      GraphFile graph,
      Settings settings,
      int partitions,
      Encoding encoding,
      ProgressLine progress) {
    return EdgeWriter.write(
        settings,
        partitions,
        encoding,
        topic -> graph.read(topic::edge, share -> progress.update("Loading", share)));
  }
}
