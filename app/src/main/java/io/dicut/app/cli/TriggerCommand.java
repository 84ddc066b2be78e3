package io.dicut.app.cli;

import io.dicut.app.report.Summary;
import io.dicut.avro.RunRequested;
import io.dicut.avro.RunResult;
import io.dicut.serdes.internal.json.PlainJson;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Janitor;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.control.EndedRun;
import io.dicut.topology.internal.instance.ControlReader;
import io.dicut.topology.internal.result.Results;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Ask a monitor for a run now, with the monitor's own settings.")
final class TriggerCommand extends ConfiguredCommand {
  // Longer than a session timeout, so that a restart or a rebalance does not end the wait.
  private static final Duration LOOK_PERIOD = Duration.ofSeconds(20);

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
    try (Cluster cluster = Cluster.connect(settings)) {
      cluster.topics().requireApplicationTopic(cluster.names().controlTopic());
      cluster.topics().refuseForeignControlTopic();
      RunRequested request = new RunRequested(UUID.randomUUID().toString(), null);
      if (!waits) {
        cluster.send(request);
        print("Asked " + cluster.names().applicationId() + " for a run.");
        if (!isAnyoneLive(cluster)) {
          progress().note("Note: no instance is live; the run starts when one is.");
        }
        return;
      }
      RunResult result = Results.orThrow(await(cluster, request));
      if (json) {
        print(PlainJson.write(result));
      } else {
        Summary.full(result).forEach(this::print);
      }
    }
  }

  private static RunResult await(Cluster cluster, RunRequested request) {
    try (ControlReader control = ControlReader.caughtUp(cluster)) {
      cluster.send(request);
      Instant lookAt = Instant.now().plus(LOOK_PERIOD);
      while (true) {
        control.poll();
        Optional<EndedRun> ended = control.view().outcomeOf(request.getRequestId());
        if (ended.isPresent()) {
          return ended.get().result();
        }
        if (Instant.now().isAfter(lookAt)) {
          if (!isAnyoneLive(cluster)) {
            throw new DicutException("no instance is live; the run starts when one is");
          }
          lookAt = Instant.now().plus(LOOK_PERIOD);
        }
      }
    }
  }

  private static boolean isAnyoneLive(Cluster cluster) {
    return !new Janitor(cluster).members(cluster.names().applicationId()).isEmpty();
  }
}
