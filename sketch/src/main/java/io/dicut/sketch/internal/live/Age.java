package io.dicut.sketch.internal.live;

/**
 * Whether a row is from the last span of time. The caller says so, since the graph has no clock.
 */
enum Age {
  OLDER,
  RECENT,
  /** It was recent, and stays as an older row. */
  AGEING
}
