package io.dicut.sketch.internal.pass;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class VertexTableTest {
  @Property(seed = "1", tries = 50)
  void itNumbersFingerprintsAsAMapWould(
      @ForAll long seed, @ForAll @IntRange(min = 0, max = 52) int shift) {
    Random random = new Random(seed);
    VertexTable table = new VertexTable(new long[0]);
    Map<Long, Integer> expected = new LinkedHashMap<>();
    for (int step = 0; step < 2000; step++) {
      // These differ in few bits, so that many agree in those that a slot repeats.
      long fingerprint = (random.nextInt(1500) - 750L) << shift;
      assertThat(table.find(fingerprint)).isEqualTo(expected.getOrDefault(fingerprint, -1));
      expected.putIfAbsent(fingerprint, expected.size());
      assertThat(table.add(fingerprint)).isEqualTo(expected.get(fingerprint));
    }

    VertexTable copy = new VertexTable(table.fingerprints());
    assertThat(copy.size()).isEqualTo(expected.size());
    expected.forEach(
        (fingerprint, number) -> {
          assertThat(copy.find(fingerprint)).isEqualTo(number);
          assertThat(copy.fingerprint(number)).isEqualTo(fingerprint);
        });
  }
}
