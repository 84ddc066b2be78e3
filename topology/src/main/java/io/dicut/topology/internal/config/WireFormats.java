package io.dicut.topology.internal.config;

import io.dicut.avro.Alert;
import io.dicut.avro.RunResult;
import io.dicut.avro.VertexSide;
import io.dicut.serdes.internal.records.RecordFormat;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The registry client and the results' format that settings ask for. */
public final class WireFormats {
  private WireFormats() {}

  public static @Nullable SchemaRegistry registry(Settings settings) {
    return settings.isGiven(Catalog.SCHEMA_REGISTRY_URL)
        ? SchemaRegistry.create(settings.passThrough())
        : null;
  }

  public static RecordFormat<RunResult> results(
      Settings settings, @Nullable SchemaRegistry registry) {
    boolean json = settings.get(Catalog.RESULTS_FORMAT) == Encoding.JSON;
    return RecordFormat.of(RunResult.class, Names.of(settings).resultsTopic(), json, registry);
  }

  /** Returns the format of the alerts topic, which is that of the results, if there is one. */
  public static Optional<RecordFormat<Alert>> alerts(
      Settings settings, @Nullable SchemaRegistry registry) {
    boolean json = settings.get(Catalog.RESULTS_FORMAT) == Encoding.JSON;
    return settings
        .find(Catalog.ALERTS_TOPIC)
        .map(topic -> RecordFormat.of(Alert.class, topic, json, registry));
  }

  /** The values of the cut topic are encoded as results are. */
  public static RecordFormat<VertexSide> sides(
      Settings settings, @Nullable SchemaRegistry registry) {
    return RecordFormat.of(
        VertexSide.class,
        settings.get(Catalog.CUT_TOPIC),
        settings.get(Catalog.RESULTS_FORMAT) == Encoding.JSON,
        registry);
  }
}
