package io.dicut.app.cli;

import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Setting;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.result.WarningCodes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/**
 * A command with settings. Later sources win: defaults, files, the environment, {@code
 * --command-property}, flags.
 */
abstract class ConfiguredCommand extends Subcommand {
  /** The sort order, in the help, of the first flag that comes from the catalog of settings. */
  static final int FIRST_ORDER = 100;

  static final String FILE_OR_TOPIC = "give a graph FILE, or --bootstrap-server and --topic";

  private static final String CONFIG_VARIABLE = "DICUT_CONFIG";

  @Option(
      names = {"--command-config", "--config"},
      paramLabel = "FILE",
      order = 900,
      description = "A properties file of dicut's settings and Kafka's. May be repeated.")
  List<Path> configFiles = new ArrayList<>();

  @Option(
      names = "--command-property",
      paramLabel = "KEY=VALUE",
      order = 901,
      description = "One property, dicut's or Kafka's. May be repeated.")
  List<String> properties = new ArrayList<>();

  private final Map<Setting<?>, OptionSpec> flags = new LinkedHashMap<>();
  private Settings loaded = Settings.DEFAULTS;

  /** Offers flags for the settings of {@code groups}, and for {@code more}. */
  ConfiguredCommand(Console console, Set<Setting.Group> groups, Setting<?>... more) {
    super(console);
    for (Setting<?> setting : Catalog.all()) {
      if (groups.contains(setting.group()) || List.of(more).contains(setting)) {
        flags.put(setting, flag(setting, FIRST_ORDER + flags.size()));
      }
    }
    // This is no flag: --cut-out sets it, since only that says where the cut should go.
    flags.remove(Catalog.KEEP_CUT);
  }

  abstract void run(Settings settings);

  @Override
  public final void run() {
    List<Path> files = new ArrayList<>(configFiles);
    String named = console.environment().getOrDefault(CONFIG_VARIABLE, "");
    if (!named.isEmpty()) {
      files.add(0, Path.of(named));
    }
    Settings settings = Settings.DEFAULTS;
    for (Path file : files) {
      settings = settings.overriddenBy(ConfigFile.read(file));
    }
    settings =
        settings
            .overriddenBy(Settings.fromEnvironment(console.environment()))
            .overriddenBy(Settings.fromProperties(pairs("--command-property", properties)));
    for (Map.Entry<Setting<?>, OptionSpec> flag : flags.entrySet()) {
      Object given = flag.getValue().getValue();
      String value =
          given instanceof String[] repeated
              ? String.join(flag.getKey().joiner().orElse(","), repeated)
              : (String) given;
      settings = value == null ? settings : settings.with(flag.getKey(), value);
    }
    loaded = settings;
    WarningCodes.check(settings);
    run(settings);
  }

  @Override
  final CommandSpec describe() {
    CommandSpec spec = super.describe();
    flags.values().forEach(spec::addOption);
    return spec;
  }

  @Override
  final Settings loaded() {
    return loaded;
  }

  /** Tells whether a setting was given as a flag, not merely inherited from a file. */
  final boolean isFlagged(Setting<?> setting) {
    OptionSpec flag = flags.get(setting);
    return flag != null && flag.getValue() != null;
  }

  /**
   * Returns the flags that the user gave, quoted for a shell, without any that may hold secrets.
   */
  final List<String> settingFlags() {
    List<String> words = new ArrayList<>();
    configFiles.forEach(file -> words.add("--config " + Text.shellWord(file.toString())));
    for (Setting<?> setting : flags.keySet()) {
      if (isFlagged(setting)) {
        String withoutLogin = loaded.text(setting).orElseThrow().replaceAll("://[^/]*@", "://");
        words.add("--" + setting.name() + " " + Text.shellWord(withoutLogin));
      }
    }
    return words;
  }

  /** For a command that was given no file: requires a cluster, and refuses the flags for files. */
  final void requireCluster(String usage) {
    if (!loaded.isGiven(Catalog.BOOTSTRAP_SERVER)) {
      throw new InvalidInputException(usage);
    }
    for (CommandSpec mixin : spec().mixins().values()) {
      for (OptionSpec option : mixin.options()) {
        if (spec().commandLine().getParseResult().hasMatchedOption(option.longestName())) {
          throw new InvalidInputException(
              option.longestName() + " is for a file; for a topic, see --format and --identity");
        }
      }
    }
  }

  static Map<String, String> pairs(String flag, List<String> assignments) {
    Map<String, String> pairs = new HashMap<>();
    for (String assignment : assignments) {
      int equals = assignment.indexOf('=');
      if (equals < 1) {
        throw new InvalidInputException(flag + " takes KEY=VALUE");
      }
      pairs.put(assignment.substring(0, equals).strip(), assignment.substring(equals + 1));
    }
    return pairs;
  }

  private static OptionSpec flag(Setting<?> setting, int order) {
    String[] names =
        setting.equals(Catalog.BOOTSTRAP_SERVER)
            ? new String[] {"--bootstrap-server", "--bootstrap-servers"}
            : setting.flags().toArray(String[]::new);
    return OptionSpec.builder(names)
        .type(setting.joiner().isPresent() ? String[].class : String.class)
        .paramLabel(setting.label())
        .description(setting.help())
        .order(order)
        .build();
  }
}
