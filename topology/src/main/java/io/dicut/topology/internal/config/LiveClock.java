package io.dicut.topology.internal.config;

/** Where a live window ends: at the present, or at the latest row's time. */
public enum LiveClock {
  WALL,
  ROWS
}
