package io.dicut.sketch.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dicut.sketch.Leader;
import io.dicut.sketch.internal.live.SideSink.Side;
import io.dicut.sketch.internal.pass.ExactSum;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.run.TopLeaders;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A live graph beside a plain map of its rows, from which every figure can be counted afresh. */
final class CheckedGraph {
  record Row(String source, String target, double weight) {}

  final LiveGraph live;
  final Map<Long, Row> rows = new LinkedHashMap<>();
  final Map<String, Side> drained = new HashMap<>();

  CheckedGraph() {
    this(unlimited());
  }

  CheckedGraph(LiveGraph live) {
    this.live = live;
  }

  static LiveGraph unlimited() {
    return new LiveGraph(LiveGraph.DEFAULT_GAP, Long.MAX_VALUE, new HeapBudget(1L << 40));
  }

  static NamedEdge edge(Object source, Object target, double weight) {
    byte[] from = source.toString().getBytes(UTF_8);
    byte[] to = target.toString().getBytes(UTF_8);
    NamedEdge edge = new NamedEdge();
    edge.setSource(from, 0, from.length);
    edge.setTarget(to, 0, to.length);
    edge.setWeight(weight);
    return edge;
  }

  void put(long id, Object source, Object target, double weight) {
    boolean changed = live.put(id, edge(source, target, weight));
    Row row = new Row(source.toString(), target.toString(), weight);
    boolean isEdge = weight > 0 && !source.equals(target);
    assertThat(changed)
        .isEqualTo(isEdge ? !row.equals(rows.put(id, row)) : rows.remove(id) != null);
  }

  void remove(long id) {
    assertThat(live.remove(id)).isEqualTo(rows.remove(id) != null);
  }

  void repair() {
    live.repair(Long.MAX_VALUE);
  }

  int drain(int most) {
    return live.drainSides(
        most,
        (bytes, side) -> {
          String name = new String(bytes, UTF_8);
          Side before = side == Side.GONE ? drained.remove(name) : drained.put(name, side);
          assertThat(before == null ? Side.GONE : before).as(name).isNotEqualTo(side);
        });
  }

  Side side(String name) {
    return live.side(Fingerprints.ofName(name));
  }

  Map<String, Side> sides() {
    Map<String, Side> sides = new HashMap<>();
    for (Row row : rows.values()) {
      sides.computeIfAbsent(row.source, this::side);
      sides.computeIfAbsent(row.target, this::side);
    }
    return sides;
  }

  boolean isCut(Row row) {
    return side(row.source) == Side.SOURCE && side(row.target) == Side.SINK;
  }

  double weightOf(Predicate<Row> counts) {
    ExactSum sum = new ExactSum();
    rows.values().stream().filter(counts).forEach(row -> sum.add(row.weight));
    return sum.value();
  }

  /** Checks the counts, the total and the cut's value against the rows. */
  void checkFigures() {
    double total = weightOf(row -> true);
    assertThat(live.edges()).isEqualTo(rows.size());
    assertThat(live.vertices()).isEqualTo(sides().size());
    assertThat(live.totalWeight()).isEqualTo(total);
    assertThat(live.estimate())
        .isCloseTo(total == 0 ? 0 : weightOf(this::isCut) / total, within(1e-15));
    assertThat(live.upper()).isBetween(live.estimate(), 1.0);
  }

  /** Checks the leaders of a graph whose weights add up without rounding. */
  void checkLeaders() {
    Map<String, double[]> totals = new HashMap<>();
    for (Row row : rows.values()) {
      totals.computeIfAbsent(row.source, name -> new double[4])[0]++;
      totals.computeIfAbsent(row.target, name -> new double[4])[1]++;
      totals.get(row.source)[2] += row.weight;
      totals.get(row.target)[3] += row.weight;
    }
    TopLeaders sources = TopLeaders.ofSources();
    TopLeaders sinks = TopLeaders.ofSinks();
    totals.forEach(
        (name, sums) -> {
          Leader leader = new Leader(name, (long) sums[0], (long) sums[1], sums[2], sums[3]);
          sources.offer(leader);
          sinks.offer(leader);
        });
    assertThat(live.leadingSources()).isEqualTo(sources.list());
    assertThat(live.leadingSinks()).isEqualTo(sinks.list());
  }

  /** Returns the share of the weight in the best cut, by trying every cut. */
  double optimum() {
    List<String> names = new ArrayList<>(sides().keySet());
    double[] cuts = new double[1 << names.size()];
    for (Row row : rows.values()) {
      int source = 1 << names.indexOf(row.source);
      int target = 1 << names.indexOf(row.target);
      for (int sources = 0; sources < cuts.length; sources++) {
        cuts[sources] += (sources & (source | target)) == source ? row.weight : 0;
      }
    }
    double best = 0;
    for (double cut : cuts) {
      best = Math.max(best, cut);
    }
    return rows.isEmpty() ? 0 : best / weightOf(row -> true);
  }
}
