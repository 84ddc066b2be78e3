package io.dicut.engine.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.sketch.internal.live.HeapBudget;
import java.util.PriorityQueue;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ExpiryQueueTest {
  @Property(seed = "28", tries = 20)
  void itGivesTheEarliestFirstAndItsMemoryFollowsItsSize(@ForAll long seed) {
    Random random = new Random(seed);
    HeapBudget heap = new HeapBudget(Long.MAX_VALUE);
    ExpiryQueue queue = new ExpiryQueue(heap.open());
    PriorityQueue<Long> oracle = new PriorityQueue<>();
    for (int step = 0; step < 60_000 || !oracle.isEmpty(); step++) {
      if (step < 60_000 && (oracle.isEmpty() || random.nextInt(3) > 0)) {
        long time = random.nextInt(100_000);
        queue.add(time, -time);
        oracle.add(time);
      } else if (queue.next() != oracle.element() || queue.remove() != -oracle.remove()) {
        throw new AssertionError("out of order at step " + step);
      }
    }
    assertThat(queue.next()).isEqualTo(Long.MAX_VALUE);
    assertThat(heap.used()).isLessThanOrEqualTo(1 << 16);
  }
}
