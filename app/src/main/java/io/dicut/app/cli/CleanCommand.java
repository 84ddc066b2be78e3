package io.dicut.app.cli;

import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Setting.Group;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.instance.Cleaner;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description =
        "Remove an application's topics, groups and local state. The edge and dead-letter topics stay.")
final class CleanCommand extends ConfiguredCommand {
  @Option(names = "--dry-run", order = 1, description = "Only list what would be removed.")
  boolean dryRun;

  @Option(names = "--keep-results", order = 2, description = "Keep the results topic.")
  boolean keepResults;

  CleanCommand(Console console) {
    super(console, Set.of(Group.CLUSTER), Catalog.TOPIC, Catalog.STATE_DIR);
  }

  @Override
  void run(Settings settings) {
    try (Cluster cluster = Cluster.connect(settings)) {
      List<Cleaner.Leftover> leftovers = Cleaner.find(cluster, keepResults);
      if (leftovers.isEmpty()) {
        print("Nothing to remove for " + cluster.names().applicationId() + ".");
      }
      for (Cleaner.Leftover leftover : leftovers) {
        if (!dryRun) {
          leftover.removal().run();
        }
        print((dryRun ? "Would remove " : "Removed ") + leftover.kind() + " " + leftover.name());
      }
    }
  }
}
