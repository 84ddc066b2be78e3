package io.dicut.app.cli;

import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Setting.Group;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Lays out a command's help: its common flags, then the rest by subject, then examples. */
final class HelpPage {
  private static final String COMMON = "Common flags";
  private static final String GENERAL = "General";
  private static final String FILES = "Reading a file";
  private static final List<String> COMMON_FLAGS =
      List.of(
          "--bootstrap-server",
          "--topic",
          "--algorithm",
          "--budget",
          "--weight-field",
          "--where",
          "--time-field",
          "--window",
          "--cut-topic",
          "--threshold",
          "--every",
          "--http-port");
  private static final int FIRST_GENERAL_ORDER = 900;
  private static final List<String> HEADINGS =
      List.of(
          COMMON,
          FILES,
          heading(Group.ROWS),
          heading(Group.EDGES),
          heading(Group.MONITOR),
          heading(Group.LIVE),
          heading(Group.ALERTS),
          heading(Group.SKETCH),
          heading(Group.SWEEP),
          heading(Group.CLUSTER),
          heading(Group.PROCESS),
          heading(Group.PAPER),
          GENERAL);
  private static final String CLUSTER = " --bootstrap-server kafka:9092";
  private static final List<String> EXAMPLES =
      List.of(
          "run examples/payments.csv --weight-column amount",
          "run" + CLUSTER + " --topic payments --weight-field amount --window 24h",
          "run" + CLUSTER + " --topic edges --algorithm sweep --cut-topic sides",
          "estimate graph.csv.gz --json",
          "estimate payments.csv --weight-column amount --where status=SETTLED --id-column id",
          "estimate graph.txt --algorithm sweep --cut-out cut.csv",
          "backtest examples/history.csv --weight-field amount --time-field created_at --window 24h --every 6h --group-by currency",
          "inspect graph.csv",
          "inspect" + CLUSTER + " --topic payments",
          "serve" + CLUSTER + " --topic payments --threshold 0.7 --http-port 8080",
          "serve --embedded graph.txt --http-port 8080",
          "watch"
              + CLUSTER
              + " --topic payments --weight-field amount --window 24h --http-port 8080",
          "watch examples/payments.csv --weight-field amount --http-port 8080",
          "trigger" + CLUSTER,
          "results" + CLUSTER + " --json",
          "topics" + CLUSTER + " --topic payments",
          "clean" + CLUSTER,
          "load graph.txt" + CLUSTER + " --topic edges",
          "broker",
          "generate powerlaw --vertices 100000 -o graph.txt",
          "completion > ~/.local/share/bash-completion/completions/dicut");

  private HelpPage() {}

  /** Call it once the command has its name and all of its flags. */
  static void layOut(CommandLine command) {
    UsageMessageSpec usage = command.getCommandSpec().usageMessage();
    usage.sectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, HelpPage::flags);

    usage
        .sectionMap()
        .put(
            UsageMessageSpec.SECTION_KEY_FOOTER,
            help ->
                help.footer()
                    + EXAMPLES.stream()
                        .filter(
                            example -> example.split(" ", 2)[0].equals(command.getCommandName()))
                        .map(example -> "  dicut " + example + "\n")
                        .collect(Collectors.joining("", "\nExamples:\n", "")));
  }

  private static String flags(Help help) {
    CommandSpec command = help.commandSpec();
    Map<String, List<OptionSpec>> sections =
        command.options().stream()
            .sorted(Comparator.comparingInt(HelpPage::place))
            .collect(Collectors.groupingBy(flag -> heading(command, flag)));
    return HEADINGS.stream()
        .filter(sections::containsKey)
        .map(
            heading ->
                "\n"
                    + heading
                    + ":\n"
                    + help.optionListExcludingGroups(
                        Objects.requireNonNull(sections.get(heading)),
                        help.createDefaultLayout(),
                        null,
                        help.parameterLabelRenderer()))
        .collect(Collectors.joining());
  }

  private static int place(OptionSpec flag) {
    int common = Arrays.stream(flag.names()).mapToInt(COMMON_FLAGS::indexOf).max().orElse(-1);
    return common < 0 ? flag.order() : common - 2 * COMMON_FLAGS.size();
  }

  private static String heading(CommandSpec command, OptionSpec flag) {
    List<String> names = List.of(flag.names());
    if (!Collections.disjoint(COMMON_FLAGS, names)) {
      return COMMON;
    }
    if (command.mixins().values().stream().anyMatch(mixin -> mixin.options().contains(flag))) {
      return FILES;
    }
    return Catalog.all().stream()
        .filter(
            setting ->
                flag.order() >= ConfiguredCommand.FIRST_ORDER
                    && names.contains("--" + setting.name()))
        .map(setting -> heading(setting.group()))
        .findFirst()
        .orElse(flag.order() >= FIRST_GENERAL_ORDER ? GENERAL : COMMON);
  }

  private static String heading(Group group) {
    return switch (group) {
      case SKETCH -> "The run";
      case SWEEP -> "Narrowing the bounds";
      case PAPER -> "With the paper's algorithms";
      case ROWS -> "Reading rows";
      case EDGES -> "The topic";
      case MONITOR -> "The monitor";
      case LIVE, WATCH -> "The live cut";
      case ALERTS, DELIVERY -> "Alerts";
      case CLUSTER -> "The cluster";
      case PROCESS -> "This instance";
    };
  }
}
