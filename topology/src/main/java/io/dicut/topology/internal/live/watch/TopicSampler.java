package io.dicut.topology.internal.live.watch;

import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.OnError;
import io.dicut.topology.internal.live.task.TopicMetadata;
import io.dicut.topology.internal.sample.TopicReview;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Checks a sample of the edge topic at the start, and again as the topic grows. */
final class TopicSampler {
  private static final long FULL_SAMPLE = 10_000;

  // With fewer records than this, one bad record can look like wrong settings.
  private static final long TELLING_SAMPLE = 100;

  private final Cluster cluster;
  private final List<String> notes;
  private volatile List<Warning> warnings = List.of();
  private volatile Optional<String> timeFormat = Optional.empty();
  private long sampledOffsets;

  /** Throws if the sample shows that the topic would be misread. */
  TopicSampler(Cluster cluster, TopicMetadata.Offsets offsets) {
    this.cluster = cluster;
    notes = sample(offsets).notes();
  }

  List<String> notes() {
    return notes;
  }

  List<Warning> warnings() {
    return warnings;
  }

  Optional<String> timeFormat() {
    return timeFormat;
  }

  /** Samples again while the topic is small, and then each time that it has doubled. */
  void refresh(TopicMetadata.Offsets offsets) {
    if (size(offsets) > (sampledOffsets < FULL_SAMPLE ? 1 : 2) * sampledOffsets) {
      var unused = sample(offsets);
    }
  }

  private TopicReview sample(TopicMetadata.Offsets offsets) {
    List<Warning> found = new ArrayList<>();
    TopicReview review =
        TopicReview.of(
            cluster, LiveSettings.forSample(cluster.settings()), LiveSettings::decoding, found);
    // A live graph keeps the rows that retention takes later, so its readers judge that. Nor can
    // later compaction take what it has read.
    found.removeIf(
        warning ->
            warning.code() == WarningCode.WINDOW_BEYOND_RETENTION
                || (sampledOffsets > 0 && !warnings.contains(warning)));
    if (cluster.settings().get(Catalog.ON_ERROR) == OnError.SKIP
        && size(offsets) < TELLING_SAMPLE) {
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
    timeFormat = timeFormat.or(review::timeFormat);
    sampledOffsets = size(offsets);
    return review;
  }

  private static long size(TopicMetadata.Offsets offsets) {
    return offsets.partitions().stream().mapToLong(TopicMetadata.Extent::end).sum();
  }
}
