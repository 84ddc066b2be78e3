package io.dicut.sketch.internal.sequence;

import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.run.Interval;
import io.dicut.sketch.internal.run.PassProgress;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One run of an algorithm, as a series of passes over the edges. Every engine uses this interface
 * and none knows which algorithm is behind it, so all engines give the same answer.
 *
 * <p>An engine that has all edges in one process only calls {@link #run}. On a topic, each task
 * turns the current plan into its {@link #work}, and sends the coordinator a <em>part</em>. The
 * coordinator calls {@link #merge} for each part, then {@link #advance}, and sends out the next
 * {@link #plan}.
 */
public interface Sequence extends AutoCloseable {
  /** Stores data that is too large for a plan, and returns an address for the plan to hold. */
  interface Publisher {
    long publish(Consumer<NumberOutput> writer);
  }

  /** Reads what a {@link Publisher} stored. */
  interface Fetcher {
    <T> T fetch(long address, Function<NumberInput, T> reader);
  }

  /** Refuses options that cannot work. */
  static void check(Options options) {
    audited(options).close();
  }

  /** Starts a run that checks whether its input changes between the passes. */
  static Sequence audited(Options options) {
    return start(options, SketchSequence::audited);
  }

  /** Starts a run over an input that its engine knows to be unchanging. */
  static Sequence trusting(Options options) {
    return start(options, SketchSequence::trusting);
  }

  /** Starts an audited run that makes the same plans as release 0.1.0. */
  static Sequence ofFirstRelease(Options options) {
    return start(options, SketchSequence::ofFirstRelease);
  }

  private static Sequence start(Options options, Function<Options, Sequence> sketching) {
    return options.algorithm() == Algorithm.SWEEP
        ? new SweepSequence(options)
        : sketching.apply(options);
  }

  /** Makes all passes in this process, and returns the result. */
  EstimateBuilder run(LocalInput input, PassProgress progress);

  /**
   * Returns what the tasks do under a plan, which may come from another process.
   *
   * @param plan what {@link #plan} returned, or nothing for the first pass
   * @param earlier the work of an earlier pass of the same run, whose data need not be fetched
   *     again
   */
  PassWork work(ByteBuffer plan, Fetcher fetcher, @Nullable PassWork earlier);

  /** Adds one partition's part of the current pass. Each partition must be added exactly once. */
  void merge(int partition, NumberInput part);

  /** Ends the current pass, and returns the result if it was the last. */
  Optional<EstimateBuilder> advance();

  /** Returns the plan of the current pass, after publishing whatever it refers to. */
  byte[] plan(Publisher publisher);

  /**
   * Tells whether a stored plan is the one that this would make for the current pass, and if so
   * goes on from it. A coordinator that takes over a run checks its predecessor's plan this way.
   */
  boolean adopt(ByteBuffer plan);

  /** Returns the bounds so far, if the algorithm has any before its last pass. */
  default Optional<Interval> interval() {
    return Optional.empty();
  }

  /** Deletes any temporary files. A result that was returned stays usable. */
  @Override
  default void close() {}
}
