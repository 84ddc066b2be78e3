package io.dicut.topology.internal.sample;

import io.dicut.rows.internal.times.TimeRange;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.reading.BadRecords;
import io.dicut.warnings.internal.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The reviews of a graph's topics, in the order of {@code --topic}. */
public record TopicReviews(Settings settings, List<TopicReview> all) {
  /** Checks a sample of each topic as it is now, and adds the warnings about its window. */
  public static TopicReviews of(
      Cluster cluster,
      Settings settings,
      BiFunction<Settings, TimeRange, Decoding> reading,
      List<Warning> warnings) {
    List<TopicReview> all = new ArrayList<>();
    for (String topic : EdgeTopics.names(settings)) {
      List<Warning> found = new ArrayList<>();
      all.add(TopicReview.of(cluster, settings.with(Catalog.TOPIC, topic), reading, found));
      found.forEach(warning -> warnings.add(EdgeTopics.about(settings, topic, warning)));
    }
    return new TopicReviews(settings, all);
  }

  /** Returns all the notes, warnings and refusals, and never throws. */
  public List<Warning> doubts() {
    List<String> topics = EdgeTopics.names(settings);
    return IntStream.range(0, all.size())
        .boxed()
        .flatMap(
            place ->
                all.get(place).doubts().stream()
                    .map(doubt -> EdgeTopics.about(settings, topics.get(place), doubt)))
        .toList();
  }

  /** Returns a run's warnings, or throws if a sample shows that its topic would be misread. */
  public List<Warning> warningsOrRefusal() {
    for (Warning doubt : doubts()) {
      if (doubt.level() == Warning.Level.REFUSAL) {
        throw new InvalidInputException(doubt.print() + ". " + BadRecords.SEE_INSPECT);
      }
    }
    return doubts().stream().filter(doubt -> doubt.warns(1)).toList();
  }

  public List<String> notes() {
    return doubts().stream()
        .filter(doubt -> doubt.level() == Warning.Level.NOTE)
        .map(Warning::print)
        .toList();
  }

  /** Returns the time formats that the samples have settled, as a run keeps them. */
  public @Nullable String timeFormats() {
    return all.stream().allMatch(review -> review.timeFormat().isEmpty())
        ? null
        : all.stream()
            .map(review -> review.timeFormat().orElse(""))
            .collect(Collectors.joining(","));
  }
}
