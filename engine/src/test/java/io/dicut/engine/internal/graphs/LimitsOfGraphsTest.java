package io.dicut.engine.internal.graphs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.engine.internal.intake.Intake;
import io.dicut.engine.internal.intake.WindowRule;
import io.dicut.engine.internal.store.RowEntry;
import io.dicut.engine.internal.store.StoreDamagedException;
import io.dicut.engine.internal.store.StoreKeys;
import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LimitsOfGraphsTest {
  @AutoClose final DrivenEngine live = new DrivenEngine();

  @BeforeEach
  void group() {
    live.grouped = true;
  }

  private void star(String graph, int from, int to) {
    IntStream.range(from, to).forEach(at -> live.put(graph, at, "payer-" + at, "hub", 1));
  }

  @Test
  void theLimitOnGraphsCountsThoseThatAreLiveAlsoAfterARestart() {
    live.maxGraphs = 25;
    live.start();
    for (int group = 0; group < 200; group++) {
      live.put("g" + group, 1, "a", "b", 1);
      live.remove("g" + (group - 21), 1);
      if (group % 30 == 0) {
        live.publish();
      }
    }
    live.reports.clear();
    live.start().publish();
    assertThat(live.overflows).isEmpty();
    assertThat(live.reports.values()).filteredOn(report -> report.edges() == 1).hasSize(21);
    assertThat(live.sides).hasSize(42);
  }

  @Test
  void aGroupThatWasLeftOutGetsItsGraphWhenAnotherEmpties() {
    live.maxGraphs = 1;
    live.start();
    star("first", 0, 1);
    star("second", 0, 500);
    live.publish();
    assertThat(live.overflows.get("second").limit()).isEqualTo(Overflow.Limit.GRAPHS);
    assertThat(live.reports.get("first").warnings())
        .map(Warning::code)
        .containsExactly(WarningCode.GRAPHS_LEFT_OUT);
    live.remove("first", 0);
    live.publish();
    assertThat(live.reports.get("second").edges()).isEqualTo(500);
    assertThat(live.reports.get("second").warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aGraphThatWasOncePastItsEdgesComesBackWithTheRightSides(boolean restarts) {
    live.maxEdges = 50;
    live.start();
    star("g", 0, 40);
    live.publish();
    star("g", 40, 300);
    live.publish();
    assertThat(live.overflows.get("g").limit()).isEqualTo(Overflow.Limit.EDGES);
    IntStream.range(0, 250).forEach(at -> live.remove("g", at));
    if (restarts) {
      live.start();
    }
    live.publish();
    assertThat(live.reports.get("g").edges()).isEqualTo(50);
    assertThat(live.sides).hasSize(51).doesNotContainKey("g/payer-0");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theLogOfTheOthersStaysLevelBesideAGraphThatHasFailed(boolean outgrowsTheHeap) {
    live.maxEdges = outgrowsTheHeap ? Long.MAX_VALUE : 50;
    live.heap = new HeapBudget(outgrowsTheHeap ? 300_000 : 1L << 30);
    live.start();
    star("small", 0, 10);
    star("large", 0, 20_000);
    IntStream.range(0, 100).forEach(at -> live.remove("large", at));
    for (int turn = 0; turn < 20_000; turn++) {
      star("small", 0, 10);
      live.engine.catchUp(1);
    }
    live.publish();
    assertThat(live.overflows).containsOnlyKeys("large");
    assertThat(live.reports.get("small").edges()).isEqualTo(10);
    assertThat(live.heap.used()).isLessThan(live.heap.limit());
    assertThat(live.pages()).as("of about 3,500 that were written").isLessThan(800);

    live.engine.save();
    live.engine.close();
    live.maxEdges = Long.MAX_VALUE;
    live.heap = new HeapBudget(1L << 30);
    live.start().publish();
    assertThat(live.reports.get("large").edges()).isEqualTo(19_900);
  }

  @Test
  void rowsFromTheFutureCountAgainstTheHeapToo() {
    live.window = new WindowRule(1000, false);
    live.heap = new HeapBudget(1 << 20);
    live.start();
    ByteBuffer entries = ByteBuffer.allocate(Intake.MOST_BYTES_OF_A_ROW);
    NamedEdge edge = new NamedEdge();
    edge.set("a", "b", 1);
    for (int id = 0; id < 20_000; id++) {
      RowEntry.write(
          entries.clear(), RowEntry.PUT, 0, id, live.now + 1_000_000, new byte[] {'g'}, edge);
      live.engine.apply(entries, 0, entries.position());
      assertThat(live.heap.used()).isLessThan(live.heap.limit() + 10_000);
    }
    live.publish();
    assertThat(live.overflows.get("g").limit()).isEqualTo(Overflow.Limit.HEAP);
  }

  @Test
  void anOldCopyOfTheStoreIsRidOfItsDeletedPagesAndAMissingPageIsNamed() {
    live.start();
    star("g", 0, 100);
    live.publish();
    byte[] oldest = live.store.get(StoreKeys.of(StoreKeys.PAGE, 0));
    IntStream.range(0, 100).forEach(at -> live.remove("g", at));
    IntStream.range(0, 200).forEach(turn -> star("g", 100, 150));
    live.publish();
    assertThat(live.store.get(StoreKeys.of(StoreKeys.PAGE, 0))).isNull();

    live.store.put(StoreKeys.of(StoreKeys.PAGE, 0), oldest);
    live.start().publish();
    assertThat(live.reports.get("g").edges()).isEqualTo(50);
    assertThat(live.store.get(StoreKeys.of(StoreKeys.PAGE, 0))).isNull();

    live.store.put(
        live.store.lastKey(
            StoreKeys.of(StoreKeys.PAGE, 0), StoreKeys.of(StoreKeys.PAGE, Long.MAX_VALUE)),
        null);
    assertThatThrownBy(() -> live.start().publish()).isInstanceOf(StoreDamagedException.class);
  }
}
