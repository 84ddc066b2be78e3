package io.dicut.topology.internal.operations;

import io.dicut.rows.internal.survey.Inspection;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.Window;
import io.dicut.topology.internal.sample.TopicReview;
import io.dicut.warnings.internal.Warning;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Shows how a topic would be read. It joins no group, and writes nothing. */
public final class TopicInspector {
  private TopicInspector() {}

  /** Returns each topic's inspection, by its name and in the order given. */
  public static Map<String, Inspection> inspect(Settings settings) {
    Window.check(settings);
    Map<String, Inspection> inspections = new LinkedHashMap<>();
    try (Cluster cluster = Cluster.connect(settings)) {
      for (String topic : EdgeTopics.names(settings)) {
        List<Warning> warnings = new ArrayList<>();
        inspections.put(
            topic,
            TopicReview.of(
                    cluster, settings.with(Catalog.TOPIC, topic), RunSettings::decoding, warnings)
                .inspection(warnings));
      }
    }
    return inspections;
  }
}
