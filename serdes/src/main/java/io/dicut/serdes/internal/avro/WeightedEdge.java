package io.dicut.serdes.internal.avro;

import io.dicut.avro.Edge;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.specific.SpecificRecord;

/**
 * An edge with a weight, which is only ever written. Its schema is a version of {@link Edge}'s,
 * under the same name, so that a registry finds the two compatible both ways.
 */
public record WeightedEdge(String source, String target, double weight) implements SpecificRecord {
  public static final String FIELD = "weight";
  public static final Schema SCHEMA =
      SchemaBuilder.record(Edge.getClassSchema().getFullName())
          .doc("One directed edge with a weight.")
          .fields()
          .requiredString("source")
          .requiredString("target")
          .name(FIELD)
          .type()
          .doubleType()
          .doubleDefault(1)
          .endRecord();

  @Override
  public Schema getSchema() {
    return SCHEMA;
  }

  @Override
  public Object get(int field) {
    return field == 0 ? source : field == 1 ? target : (Object) weight;
  }

  @Override
  public void put(int field, Object value) {
    throw new UnsupportedOperationException("it is only written");
  }
}
