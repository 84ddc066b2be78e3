package io.dicut.app.cli;

import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Setting.Group;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.Cleaner;
import java.util.Set;
import org.jspecify.annotations.Nullable;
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

  @Option(
      names = "--generation",
      paramLabel = "N",
      order = 3,
      description = "Remove only what this generation of watch has for itself.")
  @Nullable Integer generation;

  CleanCommand(Console console) {
    super(console, Set.of(Group.CLUSTER), Catalog.TOPIC, Catalog.STATE_DIR);
  }

  @Override
  void run(Settings settings) {
    String verb = dryRun ? "Would remove " : "Removed ";
    if (Cleaner.clean(settings, generation, keepResults, dryRun, leftover -> print(verb + leftover))
        == 0) {
      print("Nothing to remove for " + settings.get(Catalog.APPLICATION_ID) + ".");
    }
  }
}
