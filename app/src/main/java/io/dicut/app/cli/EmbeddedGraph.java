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
import io.dicut.topology.internal.config.Exclusions;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Setting;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.Window;
import io.dicut.topology.internal.operations.EdgeWriter;
import io.dicut.topology.internal.process.Folders;
import io.dicut.topology.internal.process.Shutdown;
import io.dicut.topology.internal.result.LiveResults;
import io.dicut.topology.internal.result.Results;
import io.dicut.warnings.internal.Warning;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A graph file loaded into an embedded broker, and the settings for reading it there. */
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
   * Starts a broker and loads the file into it.
   *
   * @param monitored whether the topic is read repeatedly. A moving window is then applied by each
   *     run, and not once while loading.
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
      return startBroker(
          graph,
          settings,
          moving,
          progress,
          local -> GraphFiles.load(graph, local, load, progress));
    }
  }

  /** Drops the settings that are meant for a real cluster, and refuses them as flags. */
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
    // Otherwise loading would register a schema for the real cluster's edge topic.
    return command.isFlagged(Catalog.SCHEMA_REGISTRY_URL)
        ? settings
        : settings.without(Catalog.SCHEMA_REGISTRY_URL);
  }

  /** Starts a broker, and calls {@code fill} with the settings for writing its topic. */
  static EmbeddedGraph startBroker(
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
      Map<String, String> rowSettings = new TreeMap<>(settings.sentWithRun());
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
   * Drops the row settings that were applied while loading. Only a moving window remains, and a
   * list of excluded vertices that the file's rules lack.
   */
  private static Settings asLoaded(Settings given, RowRules rules, boolean moving) {
    Settings settings = Exclusions.pinned(given);
    for (Setting<?> setting : settingsOfRows()) {
      boolean stays =
          setting.equals(Catalog.IGNORE_WARNING)
              || (moving && setting.equals(Catalog.WINDOW))
              || (rules.excluded().isEmpty() && setting.equals(Catalog.EXCLUDE_VERTICES));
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

  /** Adds the file's counts and warnings to a result, since bad lines never reach the topic. */
  RunResult amend(RunResult result) {
    if (Results.isCompleted(result)) {
      long played = result.getRecords();
      GraphFiles.report(file, result);
      // A live result covers only the rows that have been played so far.
      result.setRecords(
          LiveResults.REGIME.equals(result.getRegime()) ? played : result.getRecords());
      Map<String, String> given = new TreeMap<>(result.getSettings());
      given.keySet().removeAll(settingsOfRows().stream().map(Setting::name).toList());
      given.putAll(rowSettings);
      result.setSettings(given);
      // The file and the topic may both have raised the same warning.
      result.setWarnings(
          Stream.concat(
                  result.getWarnings().stream(),
                  file.warnings(result.getEstimate()).stream().map(Warning::print))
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

  @Override
  public void close() {
    Shutdown.uninterrupted(broker::close);
    Folders.delete(stateFolder);
  }
}
