package io.dicut.app.cli;

import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.app.report.ProgressLine;
import io.dicut.avro.RunResult;
import io.dicut.files.internal.engine.GraphFile;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Encoding;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Setting;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.Window;
import io.dicut.topology.internal.operations.EdgeWriter;
import io.dicut.topology.internal.process.Folders;
import io.dicut.topology.internal.process.Shutdown;
import io.dicut.topology.internal.result.LiveAlerts;
import io.dicut.topology.internal.result.Results;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A graph file loaded into a broker of its own, with the settings that point there. */
record EmbeddedGraph(
    EmbeddedBroker broker,
    Path stateFolder,
    Settings settings,
    GraphFile file,
    Map<String, String> rowSettings)
    implements AutoCloseable {

  private static final List<Setting<?>> ONLY_FOR_TOPICS =
      List.of(
          Catalog.BOOTSTRAP_SERVER,
          Catalog.FORMAT,
          Catalog.IDENTITY,
          Catalog.KEY_SERDE,
          Catalog.VALUE_SERDE,
          Catalog.DEAD_LETTER_TOPIC,
          Catalog.CUT_TOPIC,
          Catalog.STATE_DIR);

  /**
   * Starts a broker, and loads the file.
   *
   * @param monitored whether it is read again and again, so that a window with no fixed end must
   *     move
   */
  static EmbeddedGraph start(
      ConfiguredCommand command,
      String file,
      FileFlags flags,
      Settings given,
      boolean monitored,
      ProgressLine progress) {
    Settings settings = forBroker(command, given);
    RunSettings.check(settings);
    boolean moving = monitored && Window.moves(settings) && settings.isGiven(Catalog.TIME_FIELD);
    try (GraphFile graph =
        GraphFiles.open(
            file, flags, moving ? settings.without(Catalog.WINDOW) : settings, progress)) {
      Optional<TimeRange> times = moving ? GraphFiles.check(graph, progress) : Optional.empty();
      EdgeWriter.Load load =
          new EdgeWriter.Load(
              EdgeWriter.DEFAULT_PARTITIONS,
              Encoding.AVRO,
              graph.isWeighted(),
              Optional.empty(),
              times);
      return around(
          graph,
          settings,
          moving,
          progress,
          local -> GraphFiles.load(graph, local, load, progress));
    }
  }

  /** Returns the settings that hold for a file on a broker of its own. */
  static Settings forBroker(ConfiguredCommand command, Settings given) {
    // A properties file may be meant for a real cluster; a flag that cannot apply is a mistake.
    Settings settings =
        Settings.DEFAULTS
            .with(Catalog.TOPIC, "edges")
            .overriddenBy(GraphFiles.forFile(command, given));
    refuseTopicFlags(command);
    for (Setting<?> setting : ONLY_FOR_TOPICS) {
      settings = settings.without(setting);
    }
    // Loading would register dicut's schema under the subject of that cluster's edge topic.
    return command.isFlagged(Catalog.SCHEMA_REGISTRY_URL)
        ? settings
        : settings.without(Catalog.SCHEMA_REGISTRY_URL);
  }

  /** Starts a broker, and has {@code fill} make its topic under the settings that point there. */
  static EmbeddedGraph around(
      GraphFile graph,
      Settings settings,
      boolean moving,
      ProgressLine progress,
      Consumer<Settings> fill) {
    progress.stage("Starting a Kafka broker");
    EmbeddedBroker broker = EmbeddedBroker.start();
    try {
      Settings local =
          settings
              .overriddenBy(
                  Settings.fromProperties(
                      Map.of("security.protocol", "PLAINTEXT", "replication.factor", "1")))
              .with(Catalog.BOOTSTRAP_SERVER, broker.bootstrapServers());
      fill.accept(local);
      Path state = Folders.temporary("dicut-state-");
      Map<String, String> rowSettings = new TreeMap<>(settings.travelling());
      rowSettings.keySet().retainAll(settingsOfRows().stream().map(Setting::name).toList());
      return new EmbeddedGraph(
          broker,
          state,
          asLoaded(local, graph.rules(), moving).with(Catalog.STATE_DIR, state.toString()),
          graph,
          rowSettings);
    } catch (RuntimeException e) {
      Shutdown.uninterrupted(broker::close);
      throw e;
    }
  }

  /**
   * The file's reader has applied the rules for rows, so the topic needs none but a moving window.
   */
  private static Settings asLoaded(Settings given, RowRules rules, boolean moving) {
    Settings settings = given;
    for (Setting<?> setting : settingsOfRows()) {
      boolean stays =
          setting.equals(Catalog.IGNORE_WARNING) || (moving && setting.equals(Catalog.WINDOW));
      settings = stays ? settings : settings.without(setting);
    }
    if (rules.id() != null) {
      settings = settings.with(Catalog.SOURCE_FIELD, "source").with(Catalog.TARGET_FIELD, "target");
    }
    if (moving && rules.identity(false) == Identity.PAIR) {
      // A pair counts while any of its rows is in the window, and not only its last.
      settings = settings.with(Catalog.IDENTITY, "pair");
    }
    return rules.weight() == null
        ? settings
        : settings.with(Catalog.WEIGHT_FIELD, EdgeWriter.WEIGHT_FIELD);
  }

  private static List<Setting<?>> settingsOfRows() {
    return Catalog.all().stream().filter(setting -> setting.group() == Setting.Group.ROWS).toList();
  }

  /** Adds what only the file's reader knows, since bad lines and doubts never reach the topic. */
  RunResult amend(RunResult result) {
    if (Results.isCompleted(result)) {
      long played = result.getRecords();
      GraphFiles.report(file, result);
      // A live result covers only the rows that have been played so far.
      result.setRecords(
          LiveAlerts.REGIME.equals(result.getRegime()) ? played : result.getRecords());
      Map<String, String> given = new TreeMap<>(result.getSettings());
      given.keySet().removeAll(settingsOfRows().stream().map(Setting::name).toList());
      given.putAll(rowSettings);
      result.setSettings(given);
      // The topic's sample may have raised a doubt that the file's did too.
      result.setWarnings(
          Stream.concat(result.getWarnings().stream(), file.warnings(result.getEstimate()).stream())
              .distinct()
              .toList());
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
              option.longestName() + " is for a file; for a topic, see --format and --identity");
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
