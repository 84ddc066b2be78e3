package io.dicut.app.cli;

import io.dicut.app.report.ProgressLine;
import io.dicut.avro.RunResult;
import io.dicut.files.internal.engine.GraphFile;
import io.dicut.files.internal.engine.KeyedEdgeSink;
import io.dicut.files.internal.engine.ReadCounts;
import io.dicut.rows.internal.text.Text;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Encoding;
import io.dicut.topology.internal.config.OnError;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.EdgeWriter;

/** What every command that reads a graph file does with it, and tells the user about it. */
final class GraphFiles {
  private GraphFiles() {}

  static GraphFile open(String file, FileFlags flags, Settings settings, ProgressLine progress) {
    GraphFile graph =
        GraphFile.open(
            file, flags.options(settings), settings.get(Catalog.ON_ERROR) == OnError.SKIP);
    graph.notes().forEach(note -> progress.note("Note: " + Text.printable(note)));
    return graph;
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
        graph.isWeighted(),
        topic ->
            graph.read(
                new KeyedEdgeSink(topic::edge, topic::delete),
                share -> progress.update("Loading", share)));
  }

  static void report(ReadCounts counts, RunResult result) {
    result.setRecords(counts.records());
    result.setTombstones(counts.deletes());
    result.setLoops(counts.loops());
    result.setRejects(counts.rejects());
  }
}
