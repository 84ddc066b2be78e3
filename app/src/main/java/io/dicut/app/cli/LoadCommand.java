package io.dicut.app.cli;

import io.dicut.app.report.ProgressLine;
import io.dicut.app.report.Summary;
import io.dicut.files.internal.engine.GraphFile;
import io.dicut.files.internal.engine.ReadCounts;
import io.dicut.rows.internal.text.Text;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.Encoding;
import io.dicut.topology.internal.config.Setting;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.EdgeWriter;
import io.dicut.warnings.internal.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Write a graph file to a topic, which is made compacted if it is missing.")
final class LoadCommand extends ConfiguredCommand {
  @Parameters(paramLabel = "FILE", description = "The graph; - for standard input.")
  String file = "";

  @Option(
      names = "--partitions",
      paramLabel = "N",
      order = 1,
      description = "The partitions of a topic that has to be made. Default: 4.")
  int partitions = EdgeWriter.DEFAULT_PARTITIONS;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      order = 2,
      description = "How to encode the edges: avro or json. Default: avro.")
  Encoding encoding = Encoding.AVRO;

  @Mixin FileFlags fileFlags = new FileFlags();

  LoadCommand(Console console) {
    super(
        console,
        Set.of(Setting.Group.ROWS),
        Catalog.TOPIC,
        Catalog.ON_ERROR,
        Catalog.BOOTSTRAP_SERVER,
        Catalog.SCHEMA_REGISTRY_URL,
        Catalog.CONNECT_TIMEOUT);
  }

  @Override
  void run(Settings given) {
    Settings settings = GraphFiles.forFile(this, given);
    String topic = EdgeTopics.only(settings, "load");
    settings.get(Catalog.BOOTSTRAP_SERVER);
    ReadCounts counts;
    List<Warning> warnings;
    try (ProgressLine progress = progress();
        GraphFile graph = GraphFiles.open(file, fileFlags, settings, progress)) {
      Optional<TimeRange> times = GraphFiles.check(graph, progress);
      EdgeWriter.Load load =
          new EdgeWriter.Load(partitions, encoding, graph.isWeighted(), graph.digest(), times);
      warnings = new ArrayList<>(GraphFiles.load(graph, settings, load, progress));
      warnings.removeIf(graph.rules()::ignores);
      warnings.addAll(graph.warnings(1));
      counts = graph.counts();
    }
    print("Wrote " + Summary.count(counts.records(), "record") + " to " + topic + ".");
    warnings.forEach(warning -> print("Warning: " + Text.printable(warning.print())));
  }
}
