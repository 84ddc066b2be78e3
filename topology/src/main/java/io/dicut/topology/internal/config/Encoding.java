package io.dicut.topology.internal.config;

/** How records that dicut writes are encoded. */
public enum Encoding {
  AVRO,
  JSON
}
