package io.dicut.serdes;

import io.dicut.avro.Alert;
import io.dicut.avro.Edge;
import io.dicut.avro.RunResult;
import io.dicut.avro.VertexSide;
import io.dicut.serdes.internal.records.RecordSerde;
import org.apache.kafka.common.serialization.Serde;

/**
 * Serdes for the values of dicut's topics.
 *
 * <p>They write Avro's single-object encoding or, once configured with {@code schema.registry.url}
 * and Confluent's other client properties, Confluent's framing. They read both, and plain JSON.
 * Null stays null. Unreadable bytes raise Kafka's {@code SerializationException}; a registry outage
 * raises another unchecked exception, so that it is not mistaken for a bad record.
 */
public final class DicutSerdes {
  private DicutSerdes() {}

  /** A new serde for the edges that dicut reads. */
  public static Serde<Edge> edge() {
    return new RecordSerde<>(Edge.class);
  }

  /** A new serde for the values of a cut topic, whose keys are the names of vertices in UTF-8. */
  public static Serde<VertexSide> side() {
    return new RecordSerde<>(VertexSide.class);
  }

  /** A new serde for the values of an alerts topic, whose keys are the alerts' ids in UTF-8. */
  public static Serde<Alert> alert() {
    return new RecordSerde<>(Alert.class);
  }

  /** A new serde for the records of the results topic. */
  public static Serde<RunResult> result() {
    return new RecordSerde<>(RunResult.class);
  }
}
