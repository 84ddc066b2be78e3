package io.dicut.sketch.internal.sequence;

import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.paper.PaperMethod;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.pass.PassFormat;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.probe.ProbeMethod;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.run.Method;
import io.dicut.sketch.internal.run.PassProgress;
import io.dicut.sketch.internal.run.Step;
import io.dicut.sketch.internal.spill.NumberInput;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The passes of the probe method and of the paper's algorithms. Each pass keeps a sketch, from
 * which a {@link Method} plans the next pass.
 */
public final class SketchSequence implements Sequence {
  // A guessed limit allows for repeated edges, and for first lines that are shorter than the rest.
  private static final double GUESS_MARGIN = 2;
  private static final int LEAST_SPARE = 100;
  private static final double LARGEST_SHARE_GUESSED = 0.25;

  private final Options options;
  private final boolean audited;
  private Selector selector;
  private Function<Sketch, Step> then;
  private @Nullable ChangeAudit audit;
  private @Nullable Pass merged;
  private int pass = 1;

  private SketchSequence(Options options, Method method, boolean audited) {
    this.options = options;
    this.audited = audited;

    selector = method.first();
    then = method::afterFirst;
  }

  /** See {@link Sequence#audited}. */
  public static SketchSequence audited(Options options) {
    return new SketchSequence(options, method(options), true);
  }

  /** See {@link Sequence#ofFirstRelease}. */
  public static SketchSequence ofFirstRelease(Options options) {
    return new SketchSequence(options, method(options).asFirstRelease(), true);
  }

  /** See {@link Sequence#trusting}. */
  public static SketchSequence trusting(Options options) {
    return new SketchSequence(options, method(options), false);
  }

  /** Returns the selector that {@link #plan()} stands for; an empty plan is the first pass. */
  public static Selector selector(Options options, ByteBuffer plan) {
    return plan.hasRemaining() ? AuditedPlan.decode(options, plan) : method(options).first();
  }

  static Method method(Options options) {
    if (options.algorithm() != Algorithm.PROBE) {
      return new PaperMethod(options);
    }
    PaperMethod.refuseConstants(options);
    return new ProbeMethod(options);
  }

  @Override
  public PassWork work(ByteBuffer plan, Sequence.Fetcher fetcher, @Nullable PassWork earlier) {
    return new SketchAccumulator.Work(selector(options, plan));
  }

  @Override
  public void merge(int partition, NumberInput part) {
    merged = merged == null ? new Pass(selector, PassCapacity.appendOnly()) : merged;
    merged.merge(PassFormat.decode(part.rest(), selector, PassCapacity.appendOnly()));
  }

  @Override
  public boolean adopt(ByteBuffer plan) {
    return ByteBuffer.wrap(plan()).equals(plan);
  }

  @Override
  public byte[] plan(Sequence.Publisher publisher) {
    return plan();
  }

  /** Returns the plan of the due pass of an audited run, for other processes. */
  public byte[] plan() {
    return selector instanceof AuditedPlan plan ? plan.encode() : new byte[0];
  }

  @Override
  public Optional<EstimateBuilder> advance() {
    Sketch sketch = Objects.requireNonNull(merged).finish();
    merged = null;
    return advance(sketch);
  }

  private Optional<EstimateBuilder> advance(Sketch sketch) {
    if (audit != null && selector instanceof AuditedPlan plan) {
      audit.compare(sketch, plan.auditCell());
    }
    Step step = then.apply(sketch);
    if (step instanceof Step.Scan scan) {
      if (audited && audit == null) {
        audit = new ChangeAudit(options.seed(), sketch, scan.plan().auditedEdges());
      }
      selector = audit == null ? scan.plan() : audit.extend(scan.plan());
      then = scan.then();
      pass++;
      return Optional.empty();
    }
    EstimateBuilder findings = ((Step.Done) step).findings().withPasses(pass);
    if (audit != null) {
      audit.amend(findings);
    }
    findings.warnOfFigures();
    return Optional.of(findings);
  }

  /** Runs all remaining passes; {@code engine} reads the edges once through the given selector. */
  public EstimateBuilder run(Function<Selector, Sketch> engine) {
    while (true) {
      Optional<EstimateBuilder> findings = advance(engine.apply(selector));
      if (findings.isPresent()) {
        return findings.get();
      }
    }
  }

  @Override
  public EstimateBuilder run(LocalInput input, PassProgress progress) {
    return run(
        unused -> {
          long guess = guessLimit(input);
          Sketch sketch = read(input, guess, progress);
          // A guess that was too low costs one more reading, and never changes the sketch.
          return guess < Ranks.ALL && sketch.isStarved(0)
              ? read(input, Ranks.ALL, progress)
              : sketch;
        });
  }

  /**
   * Guesses the rank at which the first pass's uniform sample will end. Starting with that limit
   * saves inserting most of the edges that would later be dropped.
   */
  private long guessLimit(LocalInput input) {
    if (pass > 1 || input.isChangelog() || selector.weighted()) {
      return Ranks.ALL;
    }
    double share = GUESS_MARGIN * (selector.quota(0) + LEAST_SPARE) / input.guessEdges();
    return share < LARGEST_SHARE_GUESSED ? Ranks.limit(share) : Ranks.ALL;
  }

  private Sketch read(LocalInput input, long firstLimit, PassProgress progress) {
    Pass kept =
        new Pass(
            selector, input.isChangelog() ? PassCapacity.changelog(1) : PassCapacity.appendOnly());
    kept.lower(0, firstLimit);
    input.read(
        () -> new PassFeeder(kept, input.isChangelog()), share -> progress.update(pass, share));
    return kept.finish();
  }
}
