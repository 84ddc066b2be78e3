package io.dicut.topology.internal.operations;

import io.dicut.rows.internal.doubts.Inspection;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.RangeReader;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.sample.TopicReview;
import io.dicut.topology.internal.sample.TopicSample;

/** Shows how a topic would be read. It joins no group, and writes nothing. */
public final class TopicInspector {
  private TopicInspector() {}

  public static Inspection inspect(Settings settings) {
    String topic = settings.get(Catalog.TOPIC);
    try (Cluster cluster = Cluster.connect(settings);
        RangeReader reader = new RangeReader(cluster, topic)) {
      return new TopicReview(
              settings,
              cluster.registry(),
              TopicSample.take(cluster.topics().committedRanges(topic), reader::read))
          .inspection();
    }
  }
}
