package io.dicut.sketch.internal.live;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Some recent rows, as the vertices that they run from and to.
 *
 * @param sources the heaviest, heaviest first
 * @param sourceCount how many there are in all
 */
public record Flow(
    List<Party> sources,
    List<Party> sinks,
    long sourceCount,
    long sinkCount,
    long edges,
    double weight) {
  /** The most vertices that are named on each side. */
  public static final int MOST_NAMED = 100;

  public Optional<Party> heaviest() {
    return Stream.concat(sinks.stream(), sources.stream())
        .max(Comparator.comparingDouble(Party::weight));
  }

  /**
   * A source or a sink, with its part of the flow.
   *
   * @param olderPeers its payees among the older rows if it is a source, and else its payers
   * @param olderWeight the weight of those rows
   */
  public record Party(
      String name, double weight, long edges, long olderPeers, double olderWeight) {}
}
