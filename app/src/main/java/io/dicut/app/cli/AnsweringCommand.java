package io.dicut.app.cli;

import io.dicut.app.report.CutFile;
import io.dicut.app.report.Summary;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Setting;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.result.Outcome;
import io.dicut.topology.internal.result.Results;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that does one run and prints its result. */
abstract class AnsweringCommand extends ConfiguredCommand {
  @Option(names = "--json", order = 1, description = "Print the result as one JSON object.")
  boolean json;

  @Option(
      names = "--cut-out",
      paramLabel = "FILE",
      order = 2,
      description =
          "Write each vertex's side as CSV. A graph larger than --budget needs --algorithm sweep.")
  @Nullable Path cutOut;

  AnsweringCommand(Console console, Set<Setting.Group> groups) {
    super(console, groups);
  }

  /** Returns the graph file, if the command reads one. */
  abstract @Nullable String input();

  abstract Outcome answer(Settings settings);

  @Override
  final void run(Settings settings) {
    CutFile cutFile = cutOut == null ? null : new CutFile(cutOut, input());
    Outcome outcome = answer(settings.with(Catalog.KEEP_CUT, Boolean.toString(cutFile != null)));
    RunResult result = Results.orThrow(outcome.result());
    Summary.lines(result, json).forEach(this::print);
    if (cutFile != null) {
      outcome.cut().ifPresent(cutFile::write);
    }
  }
}
