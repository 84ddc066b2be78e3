package io.dicut.app.cli;

import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.app.report.ProgressLine;
import io.dicut.avro.RunResult;
import io.dicut.files.internal.engine.GraphFile;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Encoding;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Setting;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.EdgeWriter;
import io.dicut.topology.internal.process.Folders;
import io.dicut.topology.internal.process.Shutdown;
import io.dicut.topology.internal.result.Results;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A graph file loaded into a broker of its own, with the settings that point there. */
record EmbeddedGraph(EmbeddedBroker broker, Path stateFolder, Settings settings, GraphFile file)
    implements AutoCloseable {

  private static final List<Setting<?>> ONLY_FOR_TOPICS =
      List.of(
          Catalog.BOOTSTRAP_SERVER,
          Catalog.FORMAT,
          Catalog.SOURCE_FIELD,
          Catalog.TARGET_FIELD,
          Catalog.IDENTITY,
          Catalog.KEY_SERDE,
          Catalog.VALUE_SERDE,
          Catalog.DEAD_LETTER_TOPIC,
          Catalog.CUT_TOPIC,
          Catalog.WEIGHT_FIELD,
          Catalog.WINDOW,
          Catalog.SINCE,
          Catalog.UNTIL,
          Catalog.STATE_DIR);

  static EmbeddedGraph start(
      ConfiguredCommand command,
      String file,
      FileFlags flags,
      Settings given,
      ProgressLine progress) {
    // A properties file may be meant for a real cluster; a flag that cannot apply is a mistake.
    Settings settings = Settings.DEFAULTS.with(Catalog.TOPIC, "edges").overriddenBy(given);
    refuseTopicFlags(command);
    for (Setting<?> setting : ONLY_FOR_TOPICS) {
      settings = settings.without(setting);
    }
    if (!command.isFlagged(Catalog.SCHEMA_REGISTRY_URL)) {
      // Loading would register dicut's schema under the subject of that cluster's edge topic.
      settings = settings.without(Catalog.SCHEMA_REGISTRY_URL);
    }
    settings = flags.weighing(settings);
    RunSettings.check(settings);
    try (GraphFile graph = GraphFiles.open(file, flags, settings, progress)) {
      progress.stage("Starting a Kafka broker");
      EmbeddedBroker broker = EmbeddedBroker.start();
      try {
        Settings local =
            settings
                .overriddenBy(
                    Settings.fromProperties(
                        Map.of("security.protocol", "PLAINTEXT", "replication.factor", "1")))
                .with(Catalog.BOOTSTRAP_SERVER, broker.bootstrapServers());
        GraphFiles.load(graph, local, EdgeWriter.DEFAULT_PARTITIONS, Encoding.AVRO, progress);
        Path state = Folders.temporary("dicut-state-");
        // The file's reader has applied the rules for rows, so the topic needs none.
        for (Setting<?> setting : Catalog.all()) {
          local = setting.group() == Setting.Group.ROWS ? local.without(setting) : local;
        }
        return new EmbeddedGraph(
            broker, state, local.with(Catalog.STATE_DIR, state.toString()), graph);
      } catch (RuntimeException e) {
        Shutdown.uninterrupted(broker::close);
        throw e;
      }
    }
  }

  /** Adds what only the file's reader knows, since bad lines and doubts never reach the topic. */
  RunResult amend(RunResult result) {
    if (Results.isCompleted(result)) {
      GraphFiles.report(file.counts(), result);
      result.getWarnings().addAll(file.warnings(result.getEstimate()));
    }
    return result;
  }

  static void refuseTopicFlags(ConfiguredCommand command) {
    for (Setting<?> setting : ONLY_FOR_TOPICS) {
      if (command.isFlagged(setting)) {
        throw new InvalidInputException(
            "--"
                + setting.name()
                + " is for a topic that exists, not for a file; --help lists the flags for files, and 'dicut load' writes one to a cluster");
      }
    }
  }

  /** Refuses the flags of {@link FileFlags} on a command that was given no file. */
  static void refuseFileFlags(CommandSpec command) {
    for (CommandSpec mixin : command.mixins().values()) {
      for (OptionSpec option : mixin.options()) {
        if (command.commandLine().getParseResult().hasMatchedOption(option.longestName())) {
          throw new InvalidInputException(
              option.longestName()
                  + " is for a file; for a topic, see --source-field, --weight-field and --identity");
        }
      }
    }
  }

  @Override
  public void close() {
    Shutdown.uninterrupted(broker::close);
    Folders.delete(stateFolder);
  }
}
