package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import it.unimi.dsi.fastutil.longs.Long2LongMaps;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.function.LongPredicate;

/**
 * What a pass collects under a {@link PairSearchPlan}. A pair is two vertex numbers packed into a
 * long, the lower first. Its weight is that of all edges between them, in both directions, in
 * units.
 *
 * <p>Heavy pairs are nominated with the Misra-Gries summary of frequent items. Its counts depend on
 * the order of the edges, but it misses no heavy pair, and the next pass finds the nominees' exact
 * weights.
 */
final class PairSearchSums {
  final Long2LongOpenHashMap pairs = new Long2LongOpenHashMap();
  final Long2LongOpenHashMap sample = new Long2LongOpenHashMap();

  /**
   * The most by which a count in {@link #pairs} is too low: at most the total over mostHeavyPairs.
   */
  long undercount;

  long trialUnits;

  private final PairSearchPlan plan;

  PairSearchSums(PairSearchPlan plan) {
    this.plan = plan;
    for (long nominee : plan.nominees()) {
      pairs.put(nominee, 0);
    }
  }

  void add(int source, int target, long units) {
    long pair = Census.ends(Math.min(source, target), Math.max(source, target));
    if (plan.nominates() || pairs.containsKey(pair)) {
      addToPair(pair, units);
    }
    int[] marks = plan.marks();
    if (marks.length == 0) {
      return;
    }
    if (!plan.nominates()) {
      trialUnits += units * (marks[source] & ~marks[target]);
    } else if (Ranks.of(0, (long) marks[source] + marks[target]) < plan.sampleLimit()) {
      sample.addTo(pair, units);
    }
  }

  void write(NumberOutput out) {
    out.varLong(undercount);
    out.varLong(trialUnits);
    write(pairs, out);
    write(sample, out);
  }

  void merge(NumberInput in) {
    undercount += in.varLong();
    trialUnits += in.varLong();
    long pair = 0;
    for (int left = in.varInt(); left > 0; left--) {
      pair += in.varLong();
      addToPair(pair, in.varLong());
    }
    pair = 0;
    for (int left = in.varInt(); left > 0; left--) {
      pair += in.varLong();
      sample.addTo(pair, in.varLong());
    }
  }

  /** Returns the pairs whose weight passes a test, in rising order. */
  static long[] pairsOf(Long2LongOpenHashMap weights, LongPredicate test) {
    LongArrayList listed = new LongArrayList();
    Long2LongMaps.fastForEach(
        weights,
        entry -> {
          if (test.test(entry.getLongValue())) {
            listed.add(entry.getLongKey());
          }
        });
    long[] sorted = listed.toLongArray();
    Arrays.sort(sorted);
    return sorted;
  }

  private static void write(Long2LongOpenHashMap weights, NumberOutput out) {
    long[] listed = pairsOf(weights, weight -> weight > 0);
    out.varLong(listed.length);
    long last = 0;
    for (long pair : listed) {
      out.varLong(pair - last);
      out.varLong(weights.get(pair));
      last = pair;
    }
  }

  private void addToPair(long pair, long units) {
    pairs.addTo(pair, units);
    if (plan.nominates() && pairs.size() > plan.mostHeavyPairs() + plan.mostHeavyPairs() / 2) {
      dropLightest();
    }
  }

  /** Subtracts the same amount from every count, so that at most mostHeavyPairs stay above zero. */
  private void dropLightest() {
    long[] counts = pairs.values().toLongArray();
    Arrays.sort(counts);
    long taken = counts[counts.length - 1 - plan.mostHeavyPairs()];
    undercount += taken;
    long[] kept = pairsOf(pairs, count -> count > taken);
    Arrays.setAll(counts, at -> at < kept.length ? pairs.get(kept[at]) - taken : 0);
    pairs.clear();
    for (int at = 0; at < kept.length; at++) {
      pairs.put(kept[at], counts[at]);
    }
  }
}
