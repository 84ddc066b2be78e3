package io.dicut.app.cli;

import io.dicut.app.report.ProgressLine;
import io.dicut.sketch.DicutException;
import io.dicut.topology.internal.config.Settings;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/**
 * What all commands share. A command fails by throwing, and stops when its thread is interrupted.
 */
abstract class Subcommand implements Runnable {
  final Console console;
  private @Nullable CommandSpec spec;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      order = 1002,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-v", "--verbose"},
      order = 1001,
      description = "Show Kafka's logs on standard error.")
  boolean verbose;

  @Option(
      names = {"-q", "--quiet"},
      order = 1000,
      description = "Show no progress and no notes.")
  boolean quiet;

  Subcommand(Console console) {
    this.console = console;
  }

  CommandSpec describe() {
    spec = CommandSpec.forAnnotatedObject(this);
    spec.usageMessage().abbreviateSynopsis(true).sortOptions(false);
    return spec;
  }

  final CommandSpec spec() {
    return Objects.requireNonNull(spec);
  }

  /** Returns the settings read so far, for naming the cluster in an error. */
  Settings loaded() {
    return Settings.DEFAULTS;
  }

  final ProgressLine progress() {
    PrintWriter err = quiet ? new PrintWriter(Writer.nullWriter()) : console.err();
    return new ProgressLine(err, console.terminal() && !verbose);
  }

  /** Prints and flushes a line of results. It throws if that fails, as on a full disk. */
  final void print(String line) {
    console.out().println(line);
    if (console.out().checkError()) {
      throw new DicutException("cannot write to standard output");
    }
  }
}
