package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import java.util.Arrays;
import java.util.Objects;

/**
 * What a step gathers for the {@link PairSearch}, beside its own sums. The survey's first pass
 * nominates heavy pairs and draws a sample. Its second weighs the nominees and counts a trial cut.
 *
 * @param room in the first pass, the most heavy pairs that there can be; 0 in the second
 * @param sampleLimit in the first pass, the rank below which a pair is sampled
 * @param marks for each vertex, a hash of its name in the first pass, and in the second 1 for a
 *     source of the trial cut; empty if no sample is wanted
 * @param nominees in the second pass, the pairs to weigh, in rising order
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and read for every edge.
record PairSearchPlan(int room, long sampleLimit, int[] marks, long[] nominees) {
  boolean nominates() {
    return room > 0;
  }

  int checksum() {
    return Objects.hash(room, sampleLimit, Arrays.hashCode(marks), Arrays.hashCode(nominees));
  }

  void write(NumberOutput out) {
    out.count(room);
    out.count(sampleLimit);
    out.count(marks.length);
    Arrays.stream(marks).forEach(out::count);
    out.count(nominees.length);
    Arrays.stream(nominees).forEach(out::count);
  }

  static PairSearchPlan read(NumberInput in) {
    int room = in.smallCount();
    long sampleLimit = in.count();
    int[] marks = new int[in.smallCount()];
    Arrays.setAll(marks, vertex -> in.smallCount());
    long[] nominees = new long[in.smallCount()];
    Arrays.setAll(nominees, at -> in.count());
    return new PairSearchPlan(room, sampleLimit, marks, nominees);
  }
}
