package io.dicut.topology.internal.coordinator;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunStarted;
import io.dicut.avro.SketchPage;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.sample.TopicReview;
import java.util.List;
import java.util.function.Predicate;

/** What the coordinator needs beyond the control topic. Failures are {@code DicutException}s. */
public interface Surroundings {
  /** The offsets that a run covers, and warnings about what they leave out. */
  record Snapshot(List<OffsetRange> offsets, List<String> warnings) {}

  /** Takes the snapshot of a run's topic, and makes the topics that the run will write to. */
  Snapshot open(String runId, Settings settings);

  /** Reads a sample of a snapshot, and weighs it. */
  TopicReview sample(Settings settings, List<OffsetRange> offsets);

  /**
   * Gives a run's sketch parts, from the first written, to {@code reader} until it returns true.
   */
  void readParts(String runId, Predicate<SketchPage> reader);

  /** Returns warnings about what has happened to the topic since the snapshot. */
  List<String> review(RunStarted run, Settings settings);
}
