package io.dicut.topology.internal.operations;

import io.dicut.avro.RunStarted;
import io.dicut.rows.internal.survey.Inspection;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.RangeReader;
import io.dicut.topology.internal.cluster.WindowOffsets;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.SourceTopic;
import io.dicut.topology.internal.config.Window;
import io.dicut.topology.internal.sample.TopicReview;
import io.dicut.topology.internal.sample.TopicSample;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.common.IsolationLevel;

/** Shows how a topic would be read. It joins no group, and writes nothing. */
public final class TopicInspector {
  private TopicInspector() {}

  public static Inspection inspect(Settings settings) {
    String topic = settings.get(Catalog.TOPIC);
    Window.check(settings);
    try (Cluster cluster = Cluster.connect(settings);
        RangeReader reader = new RangeReader(cluster, topic)) {
      SourceTopic source = cluster.topics().require(topic);
      RunStarted run = new RunStarted();
      run.setSettings(settings.travelling());
      run.setStartedAt(Instant.now());
      run.setOffsets(cluster.topics().ranges(source, IsolationLevel.READ_COMMITTED));
      Window.settle(run, settings);
      List<String> warnings = WindowOffsets.narrow(run, source, cluster.topics());
      return new TopicReview(
              settings,
              cluster.registry(),
              TopicSample.take(run, () -> cluster.topics().committedRanges(topic), reader::read))
          .inspection(warnings);
    }
  }
}
