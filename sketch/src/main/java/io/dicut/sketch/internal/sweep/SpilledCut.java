package io.dicut.sketch.internal.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.sketch.Cut;
import io.dicut.sketch.Leader;
import io.dicut.sketch.internal.run.DescribedCut;
import io.dicut.sketch.internal.spill.NameLog;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.LongToIntFunction;

/** A cut whose names stay in a temporary file. */
public class SpilledCut implements Cut {
  private static final int VERSION = 1;

  private final NameLog names;
  private final long[] places;
  private final BitSet sources;

  SpilledCut(NameLog names, long[] places, BitSet sources) {
    this.names = names;
    this.places = places;
    this.sources = sources;
  }

  /**
   * Returns the cut with its live vertices sorted by fingerprint, so that their order is the same
   * in every engine.
   */
  static DescribedCut of(NameLog names, Degrees degrees, int live, IntPredicate isSource) {
    // This is a bucket sort. Fingerprints are hashes, so their top bits spread them evenly.
    int shift = Long.numberOfLeadingZeros(live / 2 + 1);
    int[] starts = new int[(1 << (Long.SIZE - shift)) + 1];
    LongToIntFunction bucket = fingerprint -> (int) ((fingerprint ^ Long.MIN_VALUE) >>> shift);
    names.forEach(
        (vertex, fingerprint, place) ->
            starts[bucket.applyAsInt(fingerprint)] += degrees.isLive(vertex) ? 1 : 0);
    for (int at = 1; at < starts.length; at++) {
      starts[at] += starts[at - 1];
    }
    long[] fingerprints = new long[live];
    long[] places = new long[live];
    int[] numbers = new int[live];
    names.forEach(
        (vertex, fingerprint, place) -> {
          if (degrees.isLive(vertex)) {
            int at = --starts[bucket.applyAsInt(fingerprint)];
            fingerprints[at] = fingerprint;
            places[at] = place;
            numbers[at] = vertex;
          }
        });
    for (int next = 1; next < live; next++) {
      for (int at = next; at > 0 && fingerprints[at] < fingerprints[at - 1]; at--) {
        LongArrays.swap(fingerprints, at, at - 1);
        LongArrays.swap(places, at, at - 1);
        IntArrays.swap(numbers, at, at - 1);
      }
    }
    BitSet sources = new BitSet(live);
    for (int at = 0; at < live; at++) {
      sources.set(at, isSource.test(numbers[at]));
    }
    return new Described(names, places, sources, degrees, numbers);
  }

  public static void write(Cut cut, NumberOutput out) {
    out.varLong(VERSION);
    out.varLong(cut.size());
    for (int vertex = 0; vertex < cut.size(); vertex++) {
      out.varLong(cut.isSource(vertex) ? 1 : 0);
      out.bytes(cut.name(vertex).getBytes(UTF_8));
    }
  }

  public static Cut read(NumberInput in) {
    in.requireVersion(VERSION);
    long[] places = new long[in.varInt()];
    BitSet sources = new BitSet(places.length);
    try (NameLog names = new NameLog()) {
      for (int vertex = 0; vertex < places.length; vertex++) {
        sources.set(vertex, in.varLong() == 1);
        byte[] name = in.bytes();
        names.add(0, name, 0, name.length);
      }
      names.forEach((vertex, fingerprint, place) -> places[vertex] = place);
      return new SpilledCut(names, places, sources);
    }
  }

  @Override
  public final int size() {
    return places.length;
  }

  @Override
  public final String name(int vertex) {
    return new String(names.nameAt(places[vertex]), UTF_8);
  }

  @Override
  public final boolean isSource(int vertex) {
    return sources.get(Objects.checkIndex(vertex, places.length));
  }

  private static final class Described extends SpilledCut implements DescribedCut {
    private final Degrees degrees;
    private final int[] numbers;

    Described(NameLog names, long[] places, BitSet sources, Degrees degrees, int[] numbers) {
      super(names, places, sources);
      this.degrees = degrees;
      this.numbers = numbers;
    }

    @Override
    public Leader describe(int vertex) {
      return degrees.describe(numbers[vertex], name(vertex));
    }
  }
}
