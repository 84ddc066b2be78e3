package io.dicut.topology.internal.config;

/** What makes two records the same edge. */
public enum Identity {
  /** The record's key, as in compaction. A record without a key is an edge of its own. */
  KEY,
  /** The two ends, so that parallel edges count once. */
  PAIR,
  /** Nothing: every record is an edge of its own. */
  RECORD
}
