package io.dicut.bench.alerts;

import static io.dicut.bench.held.Processes.print;

import io.dicut.engine.internal.alerts.AlertRules;
import io.dicut.sketch.internal.generate.Family;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/**
 * Plants a fan and a block in a large window of power-law edges, and compares the engine with and
 * without alerts.
 */
public final class LargeWindow {
  private static final long SPAN = 3_600_000;
  private static final int SPANS_PLAYED = 2 * AlertRules.SPANS;

  private LargeWindow() {}

  public static void measure(int window) {
    int perSpan = window / AlertRules.SPANS;
    List<Row> rows = new ArrayList<>();
    Family.POWERLAW.generate(
        window / 10,
        (long) perSpan * SPANS_PLAYED,
        1,
        (source, target) ->
            rows.add(new Row("v" + source, "v" + target, 1, rows.size() * SPAN / perSpan)));
    Random random = new Random(1);
    List<Row> last = rows.subList(rows.size() - window, rows.size());
    List<Shape.Plant> plants =
        List.of(
            Shape.plant(40, 1, last, (SPANS_PLAYED - 4) * SPAN, SPAN / 2, random),
            Shape.plant(7, 7, last, (SPANS_PLAYED - 2) * SPAN, SPAN / 2, random));
    plants.forEach(plant -> rows.addAll(plant.rows()));
    rows.sort(Comparator.comparingLong(Row::time));
    try (Played with = new Played(SPAN, "");
        Played without = new Played(SPAN, "off")) {
      double[] seconds = new double[2];
      int from = 0;
      for (int span = 1; span <= SPANS_PLAYED; span++) {
        int to = from;
        while (to < rows.size() && rows.get(to).time() < span * SPAN) {
          to++;
        }
        seconds[0] += time(with, rows.subList(from, to), span * SPAN - 1);
        seconds[1] += time(without, rows.subList(from, to), span * SPAN - 1);
        from = to;
      }
      for (Shape.Plant plant : plants) {
        long start = plant.rows().stream().mapToLong(Row::time).min().orElseThrow();
        print(
            "A plant of %d rows in %,d edges is named by: %s",
            plant.rows().size(),
            window,
            with.fired.stream()
                .filter(alert -> alert.at() >= start && plant.isNamedBy(alert))
                .map(alert -> alert.kind().label())
                .toList());
      }
      print(
          "With alerts the engine has %.2f of its speed without, and counts %.2f times the heap. %d alerts fired in all.",
          seconds[1] / seconds[0],
          (double) with.heap.used() / without.heap.used(),
          with.fired.size());
    }
  }

  private static double time(Played engine, List<Row> rows, long end) {
    long start = System.nanoTime();
    rows.forEach(engine::add);
    engine.report(end);
    return (System.nanoTime() - start) / 1e9;
  }
}
