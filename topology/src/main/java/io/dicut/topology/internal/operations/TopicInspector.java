package io.dicut.topology.internal.operations;

import io.dicut.avro.RunStarted;
import io.dicut.rows.internal.survey.Inspection;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.RangeReader;
import io.dicut.topology.internal.cluster.WindowOffsets;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.SourceTopic;
import io.dicut.topology.internal.config.Window;
import io.dicut.topology.internal.sample.TopicReview;
import io.dicut.topology.internal.sample.TopicSample;
import io.dicut.warnings.internal.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.kafka.common.IsolationLevel;

/** Shows how a topic would be read. It joins no group, and writes nothing. */
public final class TopicInspector {
  private TopicInspector() {}

  public static Inspection inspect(Settings settings) {
    Window.check(settings);
    try (Cluster cluster = Cluster.connect(settings)) {
      List<Warning> warnings = new ArrayList<>();
      return review(cluster, RunSettings::decoding, warnings).inspection(warnings);
    }
  }

  /** Checks a sample of the topic as it is now, and adds the warnings about its window. */
  static TopicReview review(
      Cluster cluster, BiFunction<Settings, TimeRange, Decoding> reading, List<Warning> warnings) {
    Settings settings = cluster.settings();
    String topic = settings.get(Catalog.TOPIC);
    try (RangeReader reader = new RangeReader(cluster, topic)) {
      SourceTopic source = cluster.topics().require(topic);
      RunStarted run = new RunStarted();
      run.setSettings(settings.sentWithRun());
      run.setStartedAt(cluster.now());
      run.setOffsets(cluster.topics().ranges(source, IsolationLevel.READ_COMMITTED));
      Window.settle(run, settings);
      warnings.addAll(WindowOffsets.narrow(run, source, cluster.topics()));
      return new TopicReview(
          settings,
          cluster.registry(),
          TopicSample.take(run, () -> cluster.topics().committedRanges(topic), reader::read),
          reading);
    }
  }
}
