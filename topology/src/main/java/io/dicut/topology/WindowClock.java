package io.dicut.topology;

/** Where the window of an {@link EdgeStream} ends. */
public enum WindowClock {
  /** At the present, so that edges expire on a silent stream too. */
  WALL,

  /**
   * At the latest time among the rows, as Streams' own windows do, so that a test needs no clock. A
   * leap of more than the window into the future, or of more than a month and ten windows, counts
   * only once three rows in a row have made it.
   */
  ROWS
}
