package io.dicut.sketch.internal.pass;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.sketch.DicutException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Compares passes with an oracle that keeps every live edge in a map, and sorts. */
class PassTest {
  private static final int VERTICES = 40;

  private record Edge(String source, String target) {}

  private record Kept(long rank, long id, long source, long target) {}

  /** A uniform cell, then a cell for each of a few classes of vertex. Odd cells have ceilings. */
  private record Mixed(long salt, int cells, int size, long rankMask) implements Selector {
    static Mixed draw(Random random) {
      // Coarse ranks tie now and then.
      long mask = random.nextInt(4) == 0 ? -1L << 48 : -1L;
      return new Mixed(random.nextLong(), 1 + random.nextInt(12), 1 + random.nextInt(300), mask);
    }

    @Override
    public int quota(int cell) {
      return cell == 0 ? size : size / (cell + 1);
    }

    @Override
    public long ceiling(int cell) {
      return cell % 2 == 0 ? Ranks.ALL : Ranks.ALL / cell;
    }

    @Override
    public long expectedEdges() {
      return size;
    }

    @Override
    public void place(long id, long source, long target, CellRanks places) {
      places.add(0, Ranks.of(salt, id) & rankMask);
      int first = 1 + Math.floorMod(source, 16);
      int second = 1 + Math.floorMod(target, 16);
      if (first < cells) {
        places.add(first, Ranks.of(salt, source, id) & rankMask);
      }
      if (second < cells && second != first) {
        places.add(second, Ranks.of(salt, target, id) & rankMask);
      }
    }

    @Override
    public boolean keepsName(long vertex) {
      return vertex % 2 == 0;
    }
  }

  @Property(tries = 60, seed = "1")
  void withoutDeletesASketchIsExactlyTheLeastRanksHoweverEdgesRepeat(@ForAll long seed) {
    Random random = new Random(seed);
    Mixed selector = Mixed.draw(random);
    Pass pass = new Pass(selector, PassCapacity.appendOnly());
    Map<Long, Edge> live = new HashMap<>();
    int ids = 1 + random.nextInt(5000);
    for (int step = random.nextInt(8000); step > 0; step--) {
      long id = random.nextInt(ids);
      offer(pass, id, live.computeIfAbsent(id, absent -> edge(random)));
    }
    assertThat(check(pass.finish(), selector, live)).isZero();
  }

  @Property(tries = 3, seed = "5")
  void aPassLargeEnoughToBeSharedAmongCoresIsJustAsExact(@ForAll long seed) {
    Random random = new Random(seed);
    Mixed selector = new Mixed(seed, 12, 40_000, -1L << 42);
    Pass pass = new Pass(selector, PassCapacity.changelog(1));
    Map<Long, Edge> live = new HashMap<>();
    for (int step = 0; step < 300_000; step++) {
      long id = random.nextInt(400_000);
      live.put(id, edge(random));
      offer(pass, id, live.get(id));
    }
    assertThat(check(pass.finish(), selector, live)).isZero();
  }

  @Property(tries = 60, seed = "2")
  void partsOfAChangelogMergeToItsLiveEdgesThroughTheirBytes(@ForAll long seed) {
    Random random = new Random(seed);
    Mixed selector = Mixed.draw(random);
    Pass[] parts = new Pass[1 + random.nextInt(6)];
    PassCapacity capacity = PassCapacity.changelog(1.0 / parts.length);
    Arrays.setAll(parts, part -> new Pass(selector, capacity));
    Map<Long, Edge> live = new HashMap<>();
    for (int step = 10_000; step > 0; step--) {
      long id = random.nextInt(20_000);
      int part = (int) (id % parts.length);
      if (random.nextInt(5) == 0) {
        live.remove(id);
        parts[part].remove(id);
      } else {
        live.put(id, edge(random));
        offer(parts[part], id, live.get(id));
      }
      if (random.nextInt(1000) == 0) {
        parts[part].trim();
        parts[part] = restored(parts[part], selector, capacity);
      }
    }
    Pass merged = new Pass(selector, PassCapacity.appendOnly());
    for (Pass part : parts) {
      merged.merge(restored(part, selector, capacity));
    }
    assertThat(check(merged.finish(), selector, live)).isZero();
  }

  @Property(tries = 30, seed = "3")
  void massDeletesStarveACellButWhatItShowsStaysTrue(@ForAll long seed) {
    Random random = new Random(seed);
    Mixed selector = new Mixed(seed, 6, 100, -1);
    Pass pass = new Pass(selector, PassCapacity.changelog(1));
    Map<Long, Edge> live = new HashMap<>();
    for (long id = 0; id < 8000; id++) {
      live.put(id, edge(random));
      offer(pass, id, live.get(id));
    }
    for (long id = 400; id < 8000; id++) {
      live.remove(id);
      pass.remove(id);
    }
    assertThat(check(pass.finish(), selector, live)).isPositive();
  }

  @Property(tries = 20, seed = "4")
  void aGuessedLimitGivesTheSameSketchOrAStarvedOne(@ForAll long seed) {
    Random random = new Random(seed);
    Mixed selector = new Mixed(seed, 1, 100, -1);
    boolean generous = random.nextBoolean();
    Pass pass = new Pass(selector, PassCapacity.appendOnly());
    pass.lower(0, Ranks.limit(generous ? 0.2 : 0.02));
    Map<Long, Edge> live = new HashMap<>();
    for (long id = 0; id < 1000; id++) {
      live.put(id, edge(random));
      offer(pass, id, live.get(id));
    }
    assertThat(check(pass.finish(), selector, live)).isEqualTo(generous ? 0 : 1);
  }

  @Example
  void aLargePassStaysNearItsQuotaAndEstimatesItsPopulation() {
    Selector selector = new UniformSelector(1, 50_000);
    Pass pass = new Pass(selector, PassCapacity.appendOnly());
    long[] ranks = new long[400_000];
    int largest = 0;
    for (int id = 0; id < ranks.length; id++) {
      Offers.offer(pass, id, 1, 2);
      ranks[id] = Ranks.of(Ranks.uniformSalt(1), id);
      largest = Math.max(largest, pass.size());
    }
    Sketch sketch = pass.finish();
    long[] shown = new long[sketch.size(0)];
    Arrays.setAll(shown, position -> Ranks.of(Ranks.uniformSalt(1), sketch.id(0, position)));
    Arrays.sort(ranks);
    assertThat(shown).isEqualTo(Arrays.copyOf(ranks, 50_000));
    assertThat(largest).isLessThan(80_000);
    assertThat(sketch.population(0)).isBetween(390_000.0, 410_000.0);
  }

  @Example
  void bytesThatAreCutShortOrOfAnotherVersionAreRefused() {
    Mixed selector = new Mixed(1, 3, 10, -1);
    Pass pass = new Pass(selector, PassCapacity.appendOnly());
    offer(pass, 1, new Edge("a", "b"));
    byte[] bytes = PassFormat.encode(pass, selector);
    for (int length = 0; length < bytes.length; length++) {
      ByteBuffer cut = ByteBuffer.wrap(bytes, 0, length);
      assertThatThrownBy(() -> PassFormat.decode(cut, selector, PassCapacity.appendOnly()))
          .isInstanceOf(DicutException.class);
    }
    bytes[0] = Byte.MAX_VALUE;
    assertThatThrownBy(
            () -> PassFormat.decode(ByteBuffer.wrap(bytes), selector, PassCapacity.appendOnly()))
        .hasMessageContaining("upgrade");
  }

  /** Checks every cell against the oracle, and returns how many are starved. */
  private static int check(Sketch sketch, Selector selector, Map<Long, Edge> live) {
    int starved = 0;
    for (int cell = 0; cell < selector.cells(); cell++) {
      List<Kept> all = sorted(selector, cell, live);
      List<Kept> shown = new ArrayList<>();
      for (int at = 0; at < sketch.size(cell); at++) {
        long id = sketch.id(cell, at);
        long source = sketch.source(cell, at);
        shown.add(new Kept(sketch.rank(cell, at), id, source, sketch.target(cell, at)));
        if (selector.keepsName(source)) {
          assertThat(sketch.name(source)).isEqualTo(live.get(id).source());
        }
      }
      long limit = sketch.limit(cell);
      int quota = selector.quota(cell);
      if (sketch.isStarved(cell)) {
        starved++;
        assertThat(shown).isEqualTo(all.stream().filter(kept -> kept.rank() < limit).toList());
      } else {
        assertThat(shown).isEqualTo(all.subList(0, Math.min(quota, all.size())));
        assertThat(limit)
            .isEqualTo(all.size() > quota ? all.get(quota).rank() : selector.ceiling(cell));
      }
    }
    return starved;
  }

  private static List<Kept> sorted(Selector selector, int cell, Map<Long, Edge> live) {
    List<Kept> all = new ArrayList<>();
    CellRanks places = new CellRanks();
    live.forEach(
        (id, edge) -> {
          long source = Fingerprints.ofName(edge.source());
          long target = Fingerprints.ofName(edge.target());
          int count = source == target ? 0 : places.fill(selector, id, source, target, 1);
          for (int place = 0; place < count; place++) {
            if (places.cell(place) == cell && places.rank(place) < selector.ceiling(cell)) {
              all.add(new Kept(places.rank(place), id, source, target));
            }
          }
        });
    all.sort(Comparator.comparingLong(Kept::rank).thenComparingLong(Kept::id));
    return all;
  }

  private static Pass restored(Pass pass, Selector selector, PassCapacity capacity) {
    return PassFormat.decode(
        ByteBuffer.wrap(PassFormat.encode(pass, selector)), selector, capacity);
  }

  private static Edge edge(Random random) {
    int vertices = random.nextBoolean() ? VERTICES : 100 * VERTICES;
    return new Edge("v" + random.nextInt(vertices), "v" + random.nextInt(vertices));
  }

  private static void offer(Pass pass, long id, Edge edge) {
    NamedEdge named = new NamedEdge();
    named.setSource(edge.source().getBytes(UTF_8), 0, edge.source().length());
    named.setTarget(edge.target().getBytes(UTF_8), 0, edge.target().length());
    Offers.offer(pass, id, named);
  }
}
