package io.dicut.app.cli;

import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.Spelling;
import io.dicut.topology.internal.process.Faults;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Finds the command, runs it, and turns its failure into one line and an exit code. */
public final class Commands {
  private static final int FAILED = 1;
  private static final int BAD_INPUT = 2;
  private static final int INTERRUPTED = 130;

  private Commands() {}

  public static int execute(Console console, String... args) {
    try {
      CommandLine line = build(console, args.length == 0 ? "" : args[0]);
      if (args.length == 0) {
        line.usage(console.err());
        return BAD_INPUT;
      }
      return line.execute(args);
    } catch (OutOfMemoryError e) {
      return report(console, e, Settings.DEFAULTS);
    } finally {
      console.out().flush();
      console.err().flush();
    }
  }

  private static String version() {
    return Objects.requireNonNullElse(
        Commands.class.getPackage().getImplementationVersion(), "(development)");
  }

  static CommandLine build(Console console, String wanted) {
    Map<String, Function<Console, Subcommand>> all = new LinkedHashMap<>();
    all.put("run", RunCommand::new);
    all.put("estimate", EstimateCommand::new);
    all.put("backtest", BacktestCommand::new);
    all.put("inspect", InspectCommand::new);
    all.put("serve", ServeCommand::new);
    all.put("watch", WatchCommand::new);
    all.put("trigger", TriggerCommand::new);
    all.put("results", ResultsCommand::new);
    all.put("topics", TopicsCommand::new);
    all.put("clean", CleanCommand::new);
    all.put("load", LoadCommand::new);
    all.put("broker", BrokerCommand::new);
    all.put("generate", GenerateCommand::new);
    all.put("completion", CompletionCommand::new);
    if (all.containsKey(wanted)) {
      // Building the other commands' options would noticeably slow a short run.
      all.keySet().removeIf(name -> !name.equals(wanted));
    }
    CommandSpec root =
        CommandSpec.create()
            .name("dicut")
            .version("dicut " + version())
            .mixinStandardHelpOptions(true);
    root.usageMessage()
        .description("Estimates the maximum directed cut of a graph in a Kafka topic or a file.")
        .footer("%nSee 'dicut COMMAND --help'. Exit codes: 0 done, 2 bad usage or input, 1 other.");
    all.forEach((name, command) -> root.addSubcommand(name, command.apply(console).describe()));
    root.subcommands().values().forEach(HelpPage::layOut);
    return new CommandLine(root)
        .setOut(console.out())
        .setErr(console.err())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(30)
        .setParameterExceptionHandler((e, args) -> misuse(console, e))
        .setExecutionExceptionHandler(
            (e, failed, parsed) -> report(console, e, failed.<Subcommand>getCommand().loaded()));
  }

  private static int misuse(Console console, ParameterException fault) {
    String message = String.valueOf(fault.getMessage());
    if (fault instanceof UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      // Only the first word is echoed: what follows a mistyped flag may be a password.
      String word = unmatched.getUnmatched().get(0).replaceFirst("(?s)=.*", "");
      message =
          (unmatched.isUnknownOption() ? "unknown option " : "unexpected argument ")
              + Text.quote(word);
      message +=
          Spelling.closest(word, knownWords(fault.getCommandLine()), 3)
              .map(known -> "; did you mean " + known + "?")
              .orElse("");
    }
    console.err().println("dicut: " + Text.printable(message));
    console
        .err()
        .println("See '" + fault.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return BAD_INPUT;
  }

  private static Stream<String> knownWords(CommandLine line) {
    return Stream.concat(
        line.getSubcommands().keySet().stream(),
        line.getCommandSpec().optionsMap().keySet().stream().filter(name -> name.length() > 2));
  }

  private static int report(Console console, Throwable fault, Settings settings) {
    if (Thread.currentThread().isInterrupted()) {
      console.err().println("dicut: interrupted");
      return INTERRUPTED;
    }
    DicutException explained =
        fault instanceof DicutException ours ? ours : Faults.explain(fault, settings);
    boolean badInput = explained instanceof InvalidInputException;
    if (!badInput) {
      LoggerFactory.getLogger(Commands.class).debug("The command failed", fault);
    }
    console.err().println("dicut: " + Text.printable(String.valueOf(explained.getMessage())));
    return badInput ? BAD_INPUT : FAILED;
  }
}
