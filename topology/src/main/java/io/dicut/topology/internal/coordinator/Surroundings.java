package io.dicut.topology.internal.coordinator;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunStarted;
import io.dicut.avro.SketchPage;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.sample.TopicReview;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** What the coordinator needs beyond the control topic. Failures are {@code DicutException}s. */
public interface Surroundings {
  /**
   * Fills in a run's snapshot, its topic's id and the start of its parts, and makes the topics that
   * it writes to.
   */
  void open(RunStarted run, Settings settings);

  /** Reads a sample of a snapshot, and weighs it. */
  TopicReview sample(Settings settings, List<OffsetRange> offsets);

  /**
   * Gives the pages of the parts topic to {@code reader} until it returns true, and returns the
   * offset after the last.
   *
   * @param scanning tells whether tasks are still at work, so that silence is no fault
   */
  long readParts(RunStarted run, long from, Predicate<SketchPage> reader, BooleanSupplier scanning);

  /** Says what has become of the edge topic, if it is no longer the one of the snapshot. */
  Optional<String> replacement(RunStarted run);

  /**
   * Returns warnings about what has happened to the topic since the snapshot, and about the results
   * topic.
   */
  List<String> review(RunStarted run, Settings settings);
}
