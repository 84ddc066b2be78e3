package io.dicut.sketch.internal.probe;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.sketch.internal.generate.Family;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.pass.UniformSelector;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ArrivalsTest {
  @Test
  void drawsAreUniformAndIndependentOfEachOtherAndOfWhatWasSeen() {
    Edges five = Edges.of(Family.CYCLE, 5, 0);
    int trials = 25_000;
    Map<List<Long>, Integer> counts = new HashMap<>();
    for (int seed = 0; seed < trials; seed++) {
      // The cell shows four of the five edges, which is all that two seen and two draws can need.
      Sketch sketch = five.scan(new UniformSelector(seed, 4));
      Arrivals arrivals = new Arrivals(sketch, 0, 2, seed);
      counts.merge(
          List.of(sketch.id(0, 0), sketch.id(0, arrivals.next()), sketch.id(0, arrivals.next())),
          1,
          Integer::sum);
    }
    double expected = trials / 125.0;
    double chiSquared =
        counts.values().stream()
            .mapToDouble(count -> Math.pow(count - expected, 2) / expected)
            .sum();

    assertThat(counts).hasSize(125);
    // The 99.9th percentile for 124 degrees of freedom.
    assertThat(chiSquared).isLessThan(179);
  }
}
