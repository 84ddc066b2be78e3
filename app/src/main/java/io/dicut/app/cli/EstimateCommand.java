package io.dicut.app.cli;

import io.dicut.app.report.ProgressLine;
import io.dicut.app.report.Summary;
import io.dicut.avro.RunResult;
import io.dicut.files.internal.engine.FileEngine;
import io.dicut.files.internal.engine.GraphFile;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.run.PassProgress;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Setting.Group;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.result.Outcome;
import io.dicut.topology.internal.result.Results;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Estimate a file's cut directly, with no broker. It gives the same answer as run.")
final class EstimateCommand extends AnsweringCommand {
  @Parameters(paramLabel = "FILE", description = "The graph; - for standard input.")
  String file = "";

  @Mixin FileFlags fileFlags = new FileFlags();

  EstimateCommand(Console console) {
    super(console, Set.of(Group.SKETCH, Group.SWEEP, Group.PAPER, Group.ROWS));
  }

  @Override
  String input() {
    return file;
  }

  @Override
  Outcome answer(Settings given) {
    // Loading Avro takes 0.1 s. Do it now, while another core is still idle.
    ForkJoinPool.commonPool().execute(RunResult::getClassSchema);
    Settings settings = RunSettings.drawSeed(GraphFiles.forFile(this, given));
    Options options = RunSettings.options(settings);
    PassClock clock = new PassClock();
    try (ProgressLine progress = progress();
        GraphFile graph = GraphFiles.open(file, fileFlags, settings, progress)) {
      Estimate found =
          FileEngine.estimate(
              graph,
              options,
              new PassProgress() {
                @Override
                public void update(int pass, double share) {
                  clock.reached(pass);
                  progress.update("Pass " + pass, share);
                }

                @Override
                public void narrowed(int pass, double lower, double upper) {
                  progress.note(Summary.afterPass(pass, lower, upper));
                }
              });
      RunResult result =
          Results.of(
              "file",
              settings.sentWithRun(),
              clock.startedAt(),
              clock.ends(found.passes()),
              Instant.now());
      Results.complete(result, found);
      GraphFiles.report(graph, result);
      return new Outcome(result, found.cut());
    }
  }
}
