package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import java.util.Arrays;
import java.util.Objects;

/**
 * What a pass collects for the {@link PairSearch}, beside its own sums. The search's first pass
 * nominates pairs that may be heavy, and draws a sample. Its second adds up the exact weights of
 * the nominees, and measures a trial cut.
 *
 * @param mostHeavyPairs in the first pass, the most heavy pairs that there can be; 0 in the second
 * @param sampleLimit in the first pass, the rank below which a pair is sampled
 * @param marks for each vertex, a hash of its name in the first pass, and in the second 1 for a
 *     source of the trial cut; empty if no sample is wanted
 * @param nominees in the second pass, the nominated pairs, in rising order
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and read for every edge.
record PairSearchPlan(int mostHeavyPairs, long sampleLimit, int[] marks, long[] nominees) {
  boolean nominates() {
    return mostHeavyPairs > 0;
  }

  int checksum() {
    return Objects.hash(
        mostHeavyPairs, sampleLimit, Arrays.hashCode(marks), Arrays.hashCode(nominees));
  }

  void write(NumberOutput out) {
    out.varLong(mostHeavyPairs);
    out.varLong(sampleLimit);
    out.varLong(marks.length);
    Arrays.stream(marks).forEach(out::varLong);
    out.varLong(nominees.length);
    Arrays.stream(nominees).forEach(out::varLong);
  }

  static PairSearchPlan read(NumberInput in) {
    int mostHeavyPairs = in.varInt();
    long sampleLimit = in.varLong();
    int[] marks = new int[in.varInt()];
    Arrays.setAll(marks, vertex -> in.varInt());
    long[] nominees = new long[in.varInt()];
    Arrays.setAll(nominees, at -> in.varLong());
    return new PairSearchPlan(mostHeavyPairs, sampleLimit, marks, nominees);
  }
}
