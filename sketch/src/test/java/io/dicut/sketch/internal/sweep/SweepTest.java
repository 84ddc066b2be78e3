package io.dicut.sketch.internal.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Cut;
import io.dicut.sketch.EdgeSource;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Estimator;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Leader;
import io.dicut.sketch.Options;
import io.dicut.sketch.Regime;
import io.dicut.sketch.StopReason;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SweepTest {
  private record Arc(String source, String target, double weight) {}

  private static Options.Builder sweep() {
    return Options.builder().algorithm(Algorithm.SWEEP).budget(1).keepCut(true);
  }

  private static Estimate estimate(List<Arc> arcs, Options.Builder options) {
    return Estimator.estimate(
        sink -> {
          for (int at = 0; at < arcs.size(); at++) {
            sink.upsert("k" + at, arcs.get(at).source, arcs.get(at).target, arcs.get(at).weight);
          }
        },
        options.build());
  }

  private static List<Arc> arcs(Random random, int vertices, int edges, boolean weighted) {
    List<Arc> arcs = new ArrayList<>();
    while (arcs.size() < edges) {
      int source = random.nextInt(vertices);
      int target = random.nextInt(vertices);
      if (source != target) {
        arcs.add(
            new Arc("" + source, "" + target, weighted ? Math.exp(5 * random.nextGaussian()) : 1));
      }
    }
    return arcs;
  }

  private static double value(List<Arc> arcs, Predicate<String> isSource) {
    return arcs.stream()
            .filter(arc -> isSource.test(arc.source) && !isSource.test(arc.target))
            .mapToDouble(Arc::weight)
            .sum()
        / arcs.stream().mapToDouble(Arc::weight).sum();
  }

  private static Map<String, Boolean> sides(Estimate estimate) {
    Cut cut = estimate.cut().orElseThrow();
    Map<String, Boolean> sides = new LinkedHashMap<>();
    for (int vertex = 0; vertex < cut.size(); vertex++) {
      sides.put(cut.name(vertex), cut.isSource(vertex));
    }
    return sides;
  }

  private static List<Object> answer(Estimate found) {
    return List.of(
        found.estimate(),
        found.upper(),
        found.edges(),
        found.vertices(),
        found.passes(),
        found.totalWeight(),
        found.leadingSources(),
        found.leadingSinks(),
        List.copyOf(sides(found).entrySet()));
  }

  @Property(seed = "3", tries = 400)
  void theBoundsHoldTheOptimumAndTheEstimateIsTheCutsValue(
      @ForAll long seed,
      @ForAll boolean weighted,
      @ForAll @IntRange(min = 3, max = 15) int passes) {
    Random random = new Random(seed);
    int vertices = 2 + random.nextInt(8);
    List<Arc> arcs = arcs(random, vertices, 2 + random.nextInt(30), weighted);
    double optimum =
        IntStream.range(0, 1 << vertices)
            .mapToDouble(set -> value(arcs, name -> (set >> Integer.parseInt(name) & 1) == 1))
            .max()
            .orElseThrow();
    Estimate found =
        estimate(arcs, sweep().weighted(weighted).seed(seed).gap(1e-9).maxPasses(passes));
    assertThat(found.regime()).isEqualTo(Regime.SWEPT);
    assertThat(found.estimate())
        .isEqualTo(found.lower().orElseThrow())
        .isCloseTo(value(arcs, sides(found)::get), within(1e-12));
    assertThat(optimum).isBetween(found.estimate() - 1e-12, found.upper().orElseThrow() + 1e-12);
    assertThat(found.edges()).isEqualTo(arcs.size());
    assertThat(found.vertices())
        .hasValue(
            arcs.stream().flatMap(arc -> Stream.of(arc.source, arc.target)).distinct().count());
  }

  @Property(seed = "4", tries = 30)
  void aChangelogInAnyOrderGivesTheAnswerOfItsLiveEdges(
      @ForAll long seed, @ForAll boolean weighted, @ForAll boolean fits) {
    Random random = new Random(seed);
    List<Arc> live = arcs(random, 200, 600, weighted);
    List<Arc> dead = arcs(random, 400, 3000, weighted);
    List<Integer> order = new ArrayList<>(IntStream.range(0, dead.size()).boxed().toList());
    Collections.shuffle(order, random);
    Options.Builder options = sweep().weighted(weighted).budget(fits ? 600 : 599);
    Estimate found =
        Estimator.estimate(
            sink -> {
              order.forEach(
                  at ->
                      sink.upsert(
                          "k" + at, dead.get(at).source, dead.get(at).target, dead.get(at).weight));
              for (int at : order) {
                if (at < live.size()) {
                  for (int repeat = at % 2; repeat < 2; repeat++) {
                    sink.upsert(
                        "k" + at, live.get(at).source, live.get(at).target, live.get(at).weight);
                  }
                } else {
                  sink.delete("k" + at);
                }
              }
            },
            options.build());
    assertThat(found.regime()).isEqualTo(fits ? Regime.WHOLE : Regime.SWEPT);
    assertThat(answer(found)).isEqualTo(answer(estimate(live, options)));
  }

  /** Sweeps as on a topic, where every plan and each of three partitions' sums is stored. */
  private static Estimate inParts(List<Arc> arcs, Options options, boolean asOldRelease) {
    try (Census census = new Census(options, Census.Input.PARTS, (ends, weight) -> {})) {
      for (int partition = 0; partition < 3; partition++) {
        try (Census part = new Census(options, Census.Input.PARTITION, (ends, weight) -> {})) {
          for (int at = partition; at < arcs.size(); at += 3) {
            Arc arc = arcs.get(at);
            part.addUnique(number(part, arc.source), number(part, arc.target), arc.weight);
          }
          part.deduplicate();
          byte[] bytes =
              NumberOutput.bytesOf(
                  out -> {
                    part.writeVertices(out);
                    part.writeCounts(out);
                  });
          // Version 1 is version 2 without its end.
          bytes[0] = asOldRelease ? 1 : bytes[0];
          census.merge(partition, NumberInput.of(ByteBuffer.wrap(bytes)));
        }
      }
      Map<String, Integer> numbers = new LinkedHashMap<>();
      arcs.forEach(
          arc ->
              Stream.of(arc.source, arc.target)
                  .forEach(name -> numbers.put(name, number(census, name))));
      census.deduplicate();
      Sweep sweep = new Sweep(options, census);
      Optional<EstimateBuilder> found = Optional.empty();
      while (found.isEmpty()) {
        SweepPlan plan = SweepPlan.read(stored(sweep.plan()::write));
        assertThat(plan.checksum()).isEqualTo(sweep.plan().checksum());
        assertThat(asOldRelease && (plan.pairSearch() != null || plan.scales().length > 0))
            .isFalse();
        PassSums all = sweep.plan().newSums();
        for (int partition = 0; partition < 3; partition++) {
          PassSums part = plan.newSums();
          for (int at = partition; at < arcs.size(); at += 3) {
            Arc arc = arcs.get(at);
            part.add(numbers.get(arc.source), numbers.get(arc.target), arc.weight);
          }
          all.merge(stored(part::write));
        }
        found = sweep.advance(all);
      }
      return found.get();
    }
  }

  private static int number(Census census, String name) {
    byte[] bytes = name.getBytes(UTF_8);
    return census.number(Fingerprints.ofName(name), bytes, 0, bytes.length);
  }

  private static NumberInput stored(Consumer<NumberOutput> writer) {
    return NumberInput.of(ByteBuffer.wrap(NumberOutput.bytesOf(writer)));
  }

  @Property(seed = "5", tries = 20)
  void storedPartsInAnyOrderGiveTheSameAnswerAfterAPairSearch(
      @ForAll long seed, @ForAll boolean weighted) {
    Random random = new Random(seed);
    List<Arc> arcs = new ArrayList<>();
    for (Arc arc : arcs(random, 100, 600, weighted)) {
      int repeats = random.nextInt(30) == 0 ? 40 : 1;
      arcs.addAll(Collections.nCopies(repeats, arc));
      arcs.addAll(Collections.nCopies(repeats, new Arc(arc.target, arc.source, arc.weight)));
    }
    Options.Builder options = sweep().weighted(weighted).seed(seed).gap(0);
    Estimate local = estimate(arcs, options);
    Collections.shuffle(arcs, random);
    assertThat(local.passes()).isGreaterThan(5);
    assertThat(answer(inParts(arcs, options.build(), false))).isEqualTo(answer(local));
    // A sweep that release 0.2.0 began goes on without a pair search, to bounds that agree.
    Estimate old = inParts(arcs, options.build(), true);
    assertThat(old.estimate()).isLessThanOrEqualTo(local.upper().orElseThrow());
    assertThat(old.upper().orElseThrow()).isGreaterThanOrEqualTo(local.estimate());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-100, 1e18, 1e100})
  void leadersAndTheirWeightsAreRightBesideAnEdgeOfAnySize(double extreme) {
    List<Arc> arcs = arcs(new Random(1), 100, 2000, true);
    arcs.add(new Arc("7", "8", extreme));
    Estimate swept = estimate(arcs, sweep().weighted(true));
    Estimate whole = estimate(arcs, Options.builder().weighted(true));
    List<Leader> found =
        Stream.concat(swept.leadingSources().stream(), swept.leadingSinks().stream()).toList();
    List<Leader> expected =
        Stream.concat(whole.leadingSources().stream(), whole.leadingSinks().stream()).toList();
    assertThat(found).hasSize(20);
    for (int at = 0; at < found.size(); at++) {
      Leader leader = expected.get(at);
      assertThat(found.get(at).name()).isEqualTo(leader.name());
      assertThat(found.get(at).outWeight()).isCloseTo(leader.outWeight(), withinPercentage(1e-12));
      assertThat(found.get(at).inWeight()).isCloseTo(leader.inWeight(), withinPercentage(1e-12));
    }
  }

  @Test
  void deletedVerticesCountOnlyTowardTwiceTheLimitAndTheRefusalSaysSo() {
    EdgeSource mostlyDeleted =
        sink -> {
          IntStream.range(0, 100).forEach(at -> sink.upsert("k" + at, "a" + at, "b" + at));
          IntStream.range(5, 100).forEach(at -> sink.delete("k" + at));
        };
    assertThat(Estimator.estimate(mostlyDeleted, sweep().maxVertices(100).build()).vertices())
        .hasValue(10);
    assertThatThrownBy(() -> Estimator.estimate(mostlyDeleted, sweep().maxVertices(99).build()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("198 vertices", "deleted", "compact", "--max-vertices");
  }

  @Test
  void theResultSaysWhyItStopped() {
    List<Arc> oneWay = arcs(new Random(1), 3000, 5000, false);
    List<Arc> mutual =
        oneWay.stream().flatMap(arc -> Stream.of(arc, new Arc(arc.target, arc.source, 1))).toList();
    assertThat(estimate(oneWay, sweep()).stopReason()).hasValue(StopReason.GAP);
    assertThat(estimate(mutual, sweep().maxPasses(3)).stopReason()).hasValue(StopReason.MAX_PASSES);
    assertThat(estimate(mutual, sweep().maxPasses(500)).stopReason())
        .hasValue(StopReason.NO_PROGRESS);
  }

  @Test
  void spinsOfDenseReciprocatedBlocksDoNotSwingTogether() {
    List<Arc> arcs = new ArrayList<>();
    for (int at = 0; at < 20 * 60 * 60; at++) {
      if (at / 60 % 60 != at % 60) {
        arcs.add(new Arc("" + at / 60, "" + (at / 3600 * 60 + at % 60), 1));
      }
    }
    assertThat(estimate(arcs, sweep().maxPasses(20)).estimate())
        .isGreaterThan(0.96 * 30 * 30 / (60 * 59));
  }

  @Test
  void tooManyVerticesAreRefusedWithAPointerToProbe() {
    assertThatThrownBy(
            () -> estimate(arcs(new Random(1), 1000, 5000, false), sweep().maxVertices(100)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("--max-vertices", "probe");
  }

  @Test
  void edgesMayVanishBetweenPassesButNotAppear() {
    Options options = sweep().maxPasses(2).build();
    try (Census census = new Census(options, Census.Input.CHANGES, (ends, weight) -> {})) {
      for (int vertex = 0; vertex < 3; vertex++) {
        census.number(vertex + 1, new byte[] {(byte) ('a' + vertex)}, 0, 1);
      }
      census.addUnique(0, 1, 1);
      census.addUnique(1, 2, 1);
      census.deduplicate();
      Sweep shrinking = new Sweep(options, census);
      PassSums fewer = shrinking.plan().newSums();
      fewer.add(0, 1, 1);
      Estimate found = shrinking.advance(fewer).orElseThrow();
      assertThat(found.edges()).isOne();
      assertThat(found.warnings()).singleElement().asString().contains("1 of 2 edges vanished");
      Sweep changing = new Sweep(options, census);
      PassSums others = changing.plan().newSums();
      others.add(0, 1, 1);
      others.add(2, 1, 1);
      assertThatThrownBy(() -> changing.advance(others)).hasMessageContaining("the first did not");
    }
  }
}
