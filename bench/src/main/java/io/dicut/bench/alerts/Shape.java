package io.dicut.bench.alerts;

import io.dicut.engine.internal.alerts.AlertEvent;
import io.dicut.engine.internal.alerts.AlertKind;
import io.dicut.sketch.internal.live.Flow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A burst to plant: every source pays every sink. */
enum Shape {
  FAN_OF_15_IN(15, 1),
  FAN_OF_40_IN(40, 1),
  FAN_OF_40_OUT(1, 40),
  BLOCK_OF_5(5, 5),
  BLOCK_OF_8(8, 8);

  private final int sources;
  private final int sinks;

  /**
   * The rows of a plant, and the vertices that an alert must name: a fan's hub, or half of a block.
   */
  record Plant(List<Row> rows, Set<String> names) {
    boolean isNamedBy(AlertEvent alert) {
      Set<String> named =
          Stream.concat(alert.flow().sources().stream(), alert.flow().sinks().stream())
              .map(Flow.Party::name)
              .collect(Collectors.toSet());
      return alert.kind() != AlertKind.SHIFT
          && 2 * names.stream().filter(named::contains).count() >= names.size();
    }
  }

  Shape(int sources, int sinks) {
    this.sources = sources;
    this.sinks = sinks;
  }

  Plant plant(List<Row> window, long from, long span, Random random) {
    return plant(sources, sinks, window, from, span, random);
  }

  /**
   * The vertices are drawn evenly from the window's, as are the amounts. The rows are spread over a
   * span.
   */
  static Plant plant(
      int sources, int sinks, List<Row> window, long from, long span, Random random) {
    List<String> vertices =
        new ArrayList<>(
            window.stream()
                .flatMap(row -> Stream.of(row.source(), row.target()))
                .distinct()
                .toList());
    while (vertices.size() < sources + sinks) {
      vertices.add("planted-" + vertices.size());
    }
    Collections.shuffle(vertices, random);
    List<Row> rows =
        IntStream.range(0, sources * sinks)
            .mapToObj(
                pair ->
                    new Row(
                        vertices.get(pair / sinks),
                        vertices.get(sources + pair % sinks),
                        window.get(random.nextInt(window.size())).weight(),
                        from + random.nextLong(span)))
            .toList();
    return new Plant(
        rows,
        Set.copyOf(vertices.subList(sinks == 1 ? sources : 0, sources == 1 ? 1 : sources + sinks)));
  }
}
