package io.dicut.app.cli;

import io.dicut.app.report.Summary;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.Trigger;
import io.dicut.topology.internal.result.Results;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Ask a running 'dicut serve' for a run now. It uses its own settings.")
final class TriggerCommand extends ConfiguredCommand {

  @Option(names = "--wait", order = 1, description = "Wait for the run, and print its result.")
  boolean waits;

  @Option(names = "--json", order = 2, description = "With --wait, print the result as JSON.")
  boolean json;

  TriggerCommand(Console console) {
    super(
        console,
        Set.of(),
        Catalog.BOOTSTRAP_SERVER,
        Catalog.APPLICATION_ID,
        Catalog.CONTROL_TOPIC,
        Catalog.CONNECT_TIMEOUT);
  }

  @Override
  void run(Settings settings) {
    if (json && !waits) {
      throw new InvalidInputException("--json needs --wait");
    }
    if (waits) {
      Summary.lines(Results.orThrow(Trigger.askAndWait(settings)), json).forEach(this::print);
      return;
    }
    boolean live = Trigger.ask(settings);
    print("Asked " + settings.get(Catalog.APPLICATION_ID) + " for a run.");
    if (!live) {
      progress().remark("no instance is live; the run starts when one is.");
    }
  }
}
