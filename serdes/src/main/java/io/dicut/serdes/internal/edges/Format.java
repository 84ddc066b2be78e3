package io.dicut.serdes.internal.edges;

/** What the values of an edge topic are expected to be. */
public enum Format {
  /** Any of the others, told apart record by record. */
  AUTO,
  /** Avro in Confluent's framings or in single-object encoding. */
  AVRO,
  /** Protobuf in Confluent's framings. */
  PROTOBUF,
  /** One JSON object or array a value, bare or in Confluent's framings. */
  JSON,
  /** One line of delimited text a value. */
  TEXT,
  /** Debezium change events only, in any format but text. */
  DEBEZIUM
}
