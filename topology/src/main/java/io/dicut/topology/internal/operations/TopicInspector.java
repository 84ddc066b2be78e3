package io.dicut.topology.internal.operations;

import io.dicut.rows.internal.survey.Inspection;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.Window;
import io.dicut.topology.internal.sample.TopicReview;
import io.dicut.warnings.internal.Warning;
import java.util.ArrayList;
import java.util.List;

/** Shows how a topic would be read. It joins no group, and writes nothing. */
public final class TopicInspector {
  private TopicInspector() {}

  public static Inspection inspect(Settings settings) {
    Window.check(settings);
    try (Cluster cluster = Cluster.connect(settings)) {
      List<Warning> warnings = new ArrayList<>();
      return TopicReview.of(cluster, settings, RunSettings::decoding, warnings)
          .inspection(warnings);
    }
  }
}
