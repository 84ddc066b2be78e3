package io.dicut.app.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Setting;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.TopicList;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description =
        "List the topics that dicut needs for --topic, so that you can create them beforehand. It changes nothing.")
final class TopicsCommand extends ConfiguredCommand {
  @Option(
      names = "--partitions",
      paramLabel = "N",
      order = 1,
      description = "The partitions of the edge topic. Default: the cluster is asked.")
  @Nullable Integer partitions;

  @Option(
      names = "--json",
      order = 2,
      description = "Print a JSON array, not commands for kafka-topics.sh.")
  boolean json;

  @Option(
      names = "--watch",
      order = 3,
      description = "List the topics of watch, not those of run and serve.")
  boolean watch;

  TopicsCommand(Console console) {
    super(
        console,
        Set.of(Setting.Group.CLUSTER),
        Catalog.TOPIC,
        Catalog.DEAD_LETTER_TOPIC,
        Catalog.CUT_TOPIC,
        Catalog.ALERTS_TOPIC,
        Catalog.GROUP_BY,
        Catalog.GENERATION);
  }

  @Override
  void run(Settings settings) {
    if (partitions != null && partitions < 1) {
      throw new InvalidInputException("--partitions must be at least 1, not " + partitions);
    }
    boolean live = watch || isFlagged(Catalog.GROUP_BY) || isFlagged(Catalog.GENERATION);
    ArrayNode all = JsonNodeFactory.instance.arrayNode();
    for (TopicList.Entry topic :
        TopicList.of(live ? LiveSettings.withDefaults(settings) : settings, partitions, live)) {
      ObjectNode entry =
          all.addObject()
              .put("name", topic.name())
              .put("partitions", topic.partitions())
              .put("purpose", topic.purpose());
      topic.needed().forEach(entry.putObject("needed")::put);
      topic.advised().forEach(entry.putObject("advised")::put);
      if (!json) {
        print(command(topic, settings.find(Catalog.BOOTSTRAP_SERVER).orElse("HOST:PORT")));
      }
    }
    if (json) {
      print(all.toString());
    }
  }

  private static String command(TopicList.Entry topic, String servers) {
    String configs =
        Stream.of(topic.needed(), topic.advised())
            .flatMap(settings -> settings.entrySet().stream())
            .map(setting -> " --config " + Text.shellWord(setting.toString()))
            .collect(Collectors.joining());
    return "# For %s. Needs %s; any other setting may be left out.%nkafka-topics.sh --bootstrap-server %s --create --topic %s --partitions %d%s"
        .formatted(
            topic.purpose(),
            Text.printable(String.join(", ", topic.needed().keySet())),
            Text.shellWord(servers),
            topic.name(),
            topic.partitions(),
            configs);
  }
}
