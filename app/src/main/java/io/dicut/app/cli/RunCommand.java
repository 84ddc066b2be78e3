package io.dicut.app.cli;

import io.dicut.app.report.ProgressLine;
import io.dicut.app.report.Summary;
import io.dicut.avro.PassCompleted;
import io.dicut.topology.internal.config.Setting.Group;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.SingleRun;
import io.dicut.topology.internal.result.Outcome;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Estimate the cut once, with Kafka Streams: of --topic on a cluster, or of FILE on an embedded broker.")
final class RunCommand extends AnsweringCommand {
  @Parameters(paramLabel = "FILE", arity = "0..1", description = "The graph; - for standard input.")
  @Nullable String file;

  @Mixin FileFlags fileFlags = new FileFlags();

  RunCommand(Console console) {
    super(
        console,
        Set.of(
            Group.SKETCH,
            Group.SWEEP,
            Group.PAPER,
            Group.ROWS,
            Group.EDGES,
            Group.CLUSTER,
            Group.PROCESS));
  }

  @Override
  @Nullable String input() {
    return file;
  }

  @Override
  Outcome answer(Settings settings) {
    try (ProgressLine progress = progress()) {
      if (file == null) {
        requireCluster(FILE_OR_TOPIC);
        return runOn(settings, progress);
      }
      try (EmbeddedGraph graph =
          EmbeddedGraph.start(this, file, fileFlags, settings, false, progress)) {
        Outcome outcome = runOn(graph.settings(), progress);
        graph.amend(outcome.result());
        return outcome;
      }
    }
  }

  private static Outcome runOn(Settings settings, ProgressLine line) {
    Set<Integer> shown = new HashSet<>();
    return SingleRun.run(
        settings,
        progress -> {
          if (shown.add(0)) {
            progress.run().getNotes().forEach(line::remark);
          }
          for (PassCompleted pass : progress.completed()) {
            if (pass.getLower() != null && shown.add(pass.getPass())) {
              line.note(Summary.afterPass(pass.getPass(), pass.getLower(), pass.getUpper()));
            }
          }
          if (progress.scanning()) {
            line.update("Pass " + progress.pass(), progress.share());
          } else {
            line.stage("Merging and solving pass " + progress.pass());
          }
        });
  }
}
