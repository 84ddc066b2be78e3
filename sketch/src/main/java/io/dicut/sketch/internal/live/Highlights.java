package io.dicut.sketch.internal.live;

import static io.dicut.sketch.internal.live.LiveVertices.CUT;
import static io.dicut.sketch.internal.live.LiveVertices.IN;
import static io.dicut.sketch.internal.live.LiveVertices.OLD_SCORE;
import static io.dicut.sketch.internal.live.LiveVertices.OUT;
import static io.dicut.sketch.internal.live.LiveVertices.UNCUT;

import io.dicut.sketch.Leader;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tracks the vertices that a result names: the leading sources and sinks, and the drivers of a
 * move.
 *
 * <p>Let b be the estimate at the baseline, and W the total weight. A vertex's score is the weight
 * of its cut edges less b times the weight of all its edges. The scores add up to 0 at the
 * baseline, and to 2W(estimate - b) later, so their changes explain the move. A vertex's old score
 * is saved when it first changes after the baseline.
 */
final class Highlights {
  // A vertex with no edges is remembered only while its old score is not 0.
  private static final double STANDS_FOR_ZERO = Double.MIN_VALUE;

  private final LiveVertices vertices;
  private final Ranking sources;
  private final Ranking sinks;
  private final Ranking drivers;

  /** The vertices whose score at the baseline is kept. */
  final WorkList touched;

  /** Those of them that {@link BaselineScores} has not handed out. */
  final WorkList unsaved;

  private boolean hasBaseline;
  // These are b and 1 - b. Each is kept, since either may be too small to get from the other.
  private double cutShare;
  private double uncutShare;

  Highlights(LiveVertices vertices) {
    this.vertices = vertices;
    sources = new Ranking(vertices, this::surplus);
    sinks = new Ranking(vertices, vertex -> -surplus(vertex));
    drivers = new Ranking(vertices, vertex -> Math.abs(scoreChange(vertex)));
    touched = vertices.newList();
    unsaved = vertices.newList();
  }

  void beforeChange(int vertex) {
    if (hasBaseline && !touched.contains(vertex)) {
      touched.add(vertex);
      unsaved.add(vertex);
      setOldScore(vertex, score(vertex));
    }
  }

  /** A new vertex may get the number of a forgotten one, which is already among the touched. */
  void beforeFirstArc(int vertex) {
    if (hasBaseline && touched.contains(vertex)) {
      unsaved.add(vertex);
      setOldScore(vertex, vertices.total(vertex, OLD_SCORE));
    }
  }

  /** Sets a vertex's score at the baseline. It is not forgotten until it is {@link #release}d. */
  void setOldScore(int vertex, double score) {
    vertices.setTotal(vertex, OLD_SCORE, score == 0 ? STANDS_FOR_ZERO : score);
  }

  double oldScore(int vertex) {
    double kept = vertices.total(vertex, OLD_SCORE);
    return kept == STANDS_FOR_ZERO ? 0 : kept;
  }

  /** Lets a vertex be forgotten if it has no edges and its score was 0. */
  void release(int vertex) {
    vertices.setTotal(vertex, OLD_SCORE, oldScore(vertex));
    vertices.forgetIfUnused(vertex);
  }

  /** Counts a row that has come to a vertex or, if its weight is negative, has left it. */
  void countTraffic(int vertex, double change) {
    if (hasBaseline) {
      int word = change > 0 ? LiveVertices.ARRIVED : LiveVertices.EXPIRED;
      vertices.setHabit(
          vertex, word, Double.doubleToRawLongBits(traffic(vertex, word) + Math.abs(change)));
    }
  }

  void afterChange(int vertex) {
    double surplus = surplus(vertex);
    sources.offer(vertex, surplus);
    sinks.offer(vertex, -surplus);
    if (hasBaseline) {
      drivers.offer(vertex, Math.abs(scoreChange(vertex)));
    }
  }

  void markBaseline(double cut, double uncut) {
    while (!touched.isEmpty()) {
      int vertex = touched.take();
      vertices.setTotal(vertex, OLD_SCORE, 0);
      vertices.setHabit(vertex, LiveVertices.ARRIVED, 0);
      vertices.setHabit(vertex, LiveVertices.EXPIRED, 0);
      vertices.forgetIfUnused(vertex);
    }
    while (!unsaved.isEmpty()) {
      unsaved.take();
    }
    measureFrom(cut, uncut);
  }

  /** Sets the baseline's estimate, as the weights in and out of its cut. */
  void measureFrom(double cut, double uncut) {
    hasBaseline = true;
    cutShare = cut == 0 ? 0 : cut / (cut + uncut);
    uncutShare = cut == 0 ? 1 : uncut / (cut + uncut);
    drivers.restart();
  }

  List<VertexChange> drivers(double totalWeight) {
    return changes(hasBaseline ? Arrays.stream(drivers.top()) : IntStream.empty(), totalWeight);
  }

  List<VertexChange> allChanges(double totalWeight) {
    return changes(IntStream.range(0, touched.size()).map(touched::get), totalWeight);
  }

  List<Leader> leaders(boolean ofSources) {
    return Arrays.stream((ofSources ? sources : sinks).top()).mapToObj(this::describe).toList();
  }

  Leader describe(int vertex) {
    return new Leader(
        vertices.name(vertex),
        vertices.rows(vertex, OUT),
        vertices.rows(vertex, IN),
        vertices.total(vertex, OUT),
        vertices.total(vertex, IN));
  }

  private List<VertexChange> changes(IntStream chosen, double totalWeight) {
    return chosen
        .filter(vertex -> totalWeight > 0 && scoreChange(vertex) != 0)
        .mapToObj(
            vertex ->
                new VertexChange(
                    vertices.name(vertex),
                    scoreChange(vertex) / totalWeight / 2,
                    traffic(vertex, LiveVertices.ARRIVED),
                    traffic(vertex, LiveVertices.EXPIRED)))
        .toList();
  }

  private double traffic(int vertex, int word) {
    return Double.longBitsToDouble(vertices.habit(vertex, word));
  }

  private double surplus(int vertex) {
    return vertices.total(vertex, OUT) - vertices.total(vertex, IN);
  }

  private double score(int vertex) {
    return uncutShare * vertices.total(vertex, CUT) - cutShare * vertices.total(vertex, UNCUT);
  }

  private double scoreChange(int vertex) {
    return touched.contains(vertex) ? score(vertex) - oldScore(vertex) : 0;
  }
}
