package io.dicut.engine.internal.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.engine.internal.store.RowEntry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ExternalSortTest {
  @Test
  void entriesOfManyRunsComeBackInOrderToEachReader() {
    Random random = new Random(20);
    List<long[]> entries = new ArrayList<>();
    try (ExternalSort sort = new ExternalSort()) {
      for (long at = 0; at < 20_000; at++) {
        int padding = at % 10 == 0 ? 2 * RowEntry.LONGEST_NAME : random.nextInt(40);
        entries.add(new long[] {random.nextInt(500) - 250, -at});
        sort.add(entries.get((int) at)[0], -at, padding + Long.BYTES)
            .putLong(-at)
            .put(new byte[padding]);
      }
      entries.sort(Arrays::compare);

      for (ExternalSort.Reader reader : List.of(sort.reader(), sort.reader())) {
        List<long[]> read = new ArrayList<>();
        for (; reader.hasEntry(); reader.advance()) {
          read.add(new long[] {reader.key(), reader.bytes().getLong()});
        }
        assertThat(read.toArray()).isEqualTo(entries.toArray());
      }
    }
  }
}
