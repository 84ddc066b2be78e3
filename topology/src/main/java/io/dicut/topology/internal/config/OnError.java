package io.dicut.topology.internal.config;

/** What a bad record or line does to a run. */
public enum OnError {
  FAIL,
  SKIP
}
