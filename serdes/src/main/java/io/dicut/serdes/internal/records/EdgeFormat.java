package io.dicut.serdes.internal.records;

import io.dicut.avro.Edge;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.serdes.internal.avro.WeightedEdge;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import org.jspecify.annotations.Nullable;

/** The bytes of the edges that dicut writes. Thread-safe. */
@FunctionalInterface
public interface EdgeFormat {
  byte[] encode(String source, String target, double weight);

  /**
   * Returns a format whose schema the registry has, if there is one. Without weights it writes an
   * {@link Edge}.
   */
  static EdgeFormat prepared(
      String topic, boolean json, boolean weighted, @Nullable SchemaRegistry registry) {
    if (weighted) {
      RecordFormat<WeightedEdge> format =
          new RecordFormat<>(
              new AvroCodec<>(WeightedEdge.class, WeightedEdge.SCHEMA), topic, json, registry);
      format.prepare();
      return (source, target, weight) -> format.encode(new WeightedEdge(source, target, weight));
    }
    RecordFormat<Edge> format = RecordFormat.of(Edge.class, topic, json, registry);
    format.prepare();
    return (source, target, weight) -> format.encode(new Edge(source, target));
  }
}
