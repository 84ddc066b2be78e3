package io.dicut.topology.internal.live.watch;

import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.OnError;
import io.dicut.topology.internal.live.task.TopicMetadata;
import io.dicut.topology.internal.sample.TopicReviews;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Checks a sample of the edge topic at the start, and again as the topic grows. */
final class TopicSampler {
  private static final long FULL_SAMPLE = 10_000;

  // With fewer records than this, one bad record can look like wrong settings.
  private static final long TELLING_SAMPLE = 100;

  private final Cluster cluster;
  private final List<String> notes;
  private volatile List<Warning> warnings = List.of();
  private final Map<Integer, String> timeFormats = new ConcurrentHashMap<>();
  private long[] sampledOffsets;
  private final int[] partitions;

  /** Throws if the sample shows that the topic would be misread. */
  TopicSampler(Cluster cluster, EdgeTopics topics, TopicMetadata.Offsets offsets) {
    this.cluster = cluster;
    partitions = topics.partitions();
    sampledOffsets = new long[partitions.length];
    notes = sample(offsets).notes();
  }

  List<String> notes() {
    return notes;
  }

  List<Warning> warnings() {
    return warnings;
  }

  Optional<String> timeFormat(int place) {
    return Optional.ofNullable(timeFormats.get(place));
  }

  /** Samples again while a topic is small, and then each time that it has doubled. */
  void refresh(TopicMetadata.Offsets offsets) {
    long[] sizes = sizes(offsets);
    if (IntStream.range(0, sizes.length)
        .anyMatch(
            at -> sizes[at] > (sampledOffsets[at] < FULL_SAMPLE ? 1 : 2) * sampledOffsets[at])) {
      var unused = sample(offsets);
    }
  }

  private TopicReviews sample(TopicMetadata.Offsets offsets) {
    List<Warning> found = new ArrayList<>();
    TopicReviews review =
        TopicReviews.of(
            cluster, LiveSettings.forSample(cluster.settings()), LiveSettings::decoding, found);
    // A live graph keeps the rows that retention takes later, so its readers judge that. Nor can
    // later compaction take what it has read.
    found.removeIf(
        warning ->
            warning.code() == WarningCode.WINDOW_BEYOND_RETENTION
                || (LongStream.of(sampledOffsets).sum() > 0 && !warnings.contains(warning)));
    if (cluster.settings().get(Catalog.ON_ERROR) == OnError.SKIP
        && LongStream.of(sizes(offsets)).filter(size -> size > 0).min().orElse(0)
            < TELLING_SAMPLE) {
      review.doubts().stream()
          .map(
              doubt ->
                  doubt.level() == Warning.Level.REFUSAL
                      ? WarningCode.DOUBTFUL_SAMPLE.warning(doubt.text())
                      : doubt)
          .filter(doubt -> doubt.warns(1))
          .forEach(found::add);
    } else {
      found.addAll(review.warningsOrRefusal());
    }
    warnings = List.copyOf(found);
    IntStream.range(0, review.all().size())
        .forEach(
            place ->
                review
                    .all()
                    .get(place)
                    .timeFormat()
                    .ifPresent(format -> timeFormats.putIfAbsent(place, format)));
    sampledOffsets = sizes(offsets);
    return review;
  }

  /** Returns how many offsets each topic has had. */
  private long[] sizes(TopicMetadata.Offsets offsets) {
    Iterator<TopicMetadata.Extent> extents = offsets.partitions().iterator();
    return IntStream.of(partitions)
        .mapToLong(
            count ->
                Stream.generate(extents::next)
                    .limit(count)
                    .mapToLong(TopicMetadata.Extent::end)
                    .sum())
        .toArray();
  }
}
