package io.dicut.app.cli;

import io.dicut.app.report.InspectionReport;
import io.dicut.app.report.TopicsReport;
import io.dicut.files.internal.engine.FileInspector;
import io.dicut.rows.internal.survey.Inspection;
import io.dicut.rows.internal.text.Text;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Setting.Group;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.TopicInspector;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Show how FILE or --topic would be read, from a sample. It writes nothing.")
final class InspectCommand extends ConfiguredCommand {
  @Parameters(paramLabel = "FILE", arity = "0..1", description = "The graph; - for standard input.")
  @Nullable String file;

  @Option(names = "--json", order = 1, description = "Print one JSON object.")
  boolean json;

  @Mixin FileFlags fileFlags = new FileFlags();

  InspectCommand(Console console) {
    super(
        console,
        Set.of(Group.ROWS),
        Catalog.TOPIC,
        Catalog.FORMAT,
        Catalog.IDENTITY,
        Catalog.KEY_SERDE,
        Catalog.VALUE_SERDE,
        Catalog.ON_ERROR,
        Catalog.BOOTSTRAP_SERVER,
        Catalog.APPLICATION_ID,
        Catalog.SCHEMA_REGISTRY_URL,
        Catalog.CONNECT_TIMEOUT);
  }

  @Override
  void run(Settings settings) {
    List<String> given = settingFlags();
    Inspection inspection;
    if (file == null) {
      requireCluster(FILE_OR_TOPIC);
      Map<String, Inspection> topics = TopicInspector.inspect(settings);
      if (topics.size() > 1) {
        TopicsReport report = new TopicsReport(topics, given);
        (json ? List.of(report.json()) : report.lines()).forEach(this::print);
        return;
      }
      inspection = topics.values().iterator().next();
    } else {
      EmbeddedGraph.refuseTopicFlags(this);
      fileFlags
          .given()
          .forEach(
              (name, value) ->
                  given.add(
                      value instanceof Boolean on
                          ? (on ? "--" : "--no-") + name
                          : "--" + name + " " + Text.shellWord(value.toString())));
      inspection =
          FileInspector.inspect(file, fileFlags.options(GraphFiles.forFile(this, settings)));
    }
    InspectionReport report =
        new InspectionReport(
            inspection,
            file == null ? "dicut run" : "dicut estimate " + Text.shellWord(file),
            given);
    (json ? List.of(report.json()) : report.lines()).forEach(this::print);
  }
}
