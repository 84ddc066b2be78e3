package io.dicut.app.cli;

import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.sketch.InvalidInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description = "Start a Kafka broker on 127.0.0.1 to try things on. It makes topics on demand.")
final class BrokerCommand extends Subcommand {
  @Option(names = "--port", paramLabel = "PORT", description = "0 picks a free one. Default: 9092.")
  int port = 9092;

  @Option(
      names = "--data-dir",
      paramLabel = "FOLDER",
      description = "Keep the topics here. Default: a temporary folder, removed at exit.")
  @Nullable Path dataDir;

  @Option(
      names = "--broker-property",
      paramLabel = "KEY=VALUE",
      description = "One property of the broker. May be repeated.")
  List<String> properties = new ArrayList<>();

  BrokerCommand(Console console) {
    super(console);
  }

  @Override
  public void run() {
    if (port < 0 || port > 65_535) {
      throw new InvalidInputException("--port must be from 0 to 65535, not " + port);
    }
    Map<String, String> overrides = ConfiguredCommand.pairs("--broker-property", properties);
    try (EmbeddedBroker broker = EmbeddedBroker.start(port, dataDir, overrides)) {
      print("Kafka is listening on " + broker.bootstrapServers() + ". Ctrl-C stops it.");
      Thread.sleep(Long.MAX_VALUE);
    } catch (InterruptedException e) {
      // Ctrl-C is the normal way to stop the broker.
    }
  }
}
