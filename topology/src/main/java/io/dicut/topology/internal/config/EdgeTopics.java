package io.dicut.topology.internal.config;

import io.dicut.avro.RunStarted;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import io.dicut.warnings.internal.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The topics that make one graph, in the order of {@code --topic}. A topic's <em>place</em> is its
 * index in that list.
 */
public record EdgeTopics(List<SourceTopic> all) {
  /** A run has two Streams applications for each topic. */
  static final int MOST = 16;

  // A live input's number is its partition, with its topic's place above these bits.
  private static final int PARTITION_BITS = 14;

  public static List<String> names(Settings settings) {
    return split(settings.get(Catalog.TOPIC));
  }

  /** Splits the topics, or whatever a run keeps for each of them. */
  public static List<String> split(String joined) {
    return List.of(joined.split(",", -1));
  }

  /** Returns the topic of a command that cannot take several. */
  public static String only(Settings settings, String command) {
    if (names(settings).size() > 1) {
      throw new InvalidInputException(
          command + " takes one topic, not " + Text.quote(settings.get(Catalog.TOPIC)));
    }
    return settings.get(Catalog.TOPIC);
  }

  public static EdgeTopics of(RunStarted run) {
    return new EdgeTopics(byTopic(run).stream().map(SourceTopic::of).toList());
  }

  /** Returns a run as each of its topics sees it. The ranges are the run's own, and not copies. */
  public static List<RunStarted> byTopic(RunStarted run) {
    List<String> names = split(run.getSettings().getOrDefault(Catalog.TOPIC.name(), ""));
    if (names.size() == 1) {
      return List.of(run);
    }
    List<RunStarted> parts = new ArrayList<>();
    for (String name : names) {
      RunStarted part = new RunStarted();
      run.getSchema().getFields().forEach(field -> part.put(field.pos(), run.get(field.pos())));
      part.setSettings(new TreeMap<>(run.getSettings()));
      part.getSettings().put(Catalog.TOPIC.name(), name);
      part.setOffsets(
          run.getOffsets().stream().filter(range -> name.equals(range.getTopic())).toList());
      part.setTopicId(item(run.getTopicId(), parts.size()));
      part.setTimeFormat(item(run.getTimeFormat(), parts.size()));
      parts.add(part);
    }
    return parts;
  }

  /** Says which topic a warning is about, if there are several. */
  public static Warning about(Settings settings, String topic, Warning warning) {
    return names(settings).size() == 1 || warning.text().contains("topic " + topic + ",")
        ? warning
        : new Warning(warning.code(), warning.level(), "in topic " + topic + ", " + warning.text());
  }

  /** Returns the number by which a live graph knows a partition. */
  public static int input(int place, int partition) {
    return place << PARTITION_BITS | partition;
  }

  /** Returns the partition behind an {@link #input} of a graph with these topics. */
  public static TopicPartition partitionOf(List<String> names, int input) {
    int place = names.size() == 1 ? 0 : input >> PARTITION_BITS;
    return new TopicPartition(names.get(place), input - input(place, 0));
  }

  public EdgeTopics {
    for (SourceTopic topic : all) {
      if (all.size() > 1 && topic.partitions() > 1 << PARTITION_BITS) {
        throw new InvalidInputException(
            topic.name()
                + " has "
                + topic.partitions()
                + " partitions; the limit among several topics is "
                + (1 << PARTITION_BITS));
      }
    }
  }

  public String id() {
    return all.stream().map(SourceTopic::id).collect(Collectors.joining(","));
  }

  public int[] partitions() {
    return all.stream().mapToInt(SourceTopic::partitions).toArray();
  }

  /** Returns the {@link #input} of every partition, topic by topic. */
  public int[] inputs() {
    return IntStream.range(0, all.size())
        .flatMap(
            place -> IntStream.range(0, all.get(place).partitions()).map(at -> input(place, at)))
        .toArray();
  }

  private static @Nullable String item(@Nullable String joined, int place) {
    return joined == null || split(joined).get(place).isEmpty() ? null : split(joined).get(place);
  }
}
