package io.dicut.sketch.internal.sequence;

import io.dicut.sketch.Options;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.run.Method;
import io.dicut.sketch.internal.run.Step;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Walks an algorithm through its passes. Every engine drives one of these, so all answer alike. */
public final class Sequence {
  private final Options options;
  private final boolean audited;
  private Selector selector;
  private Function<Sketch, Step> then;
  private @Nullable ChangeAudit audit;
  private int pass = 1;

  private Sequence(Options options, Method method, boolean audited) {
    this.options = options;
    this.audited = audited;

    selector = method.first();
    then = method::afterFirst;
  }

  /** Starts a run that checks whether its input changes between the passes. */
  public static Sequence audited(Options options) {
    return new Sequence(options, Methods.of(options), true);
  }

  /** Starts an audited run that arrives at the plans of release 0.1.0. */
  public static Sequence ofFirstRelease(Options options) {
    return new Sequence(options, Methods.of(options).asFirstRelease(), true);
  }

  /** Starts a run over an input whose engine makes sure that it does not change. */
  public static Sequence trusting(Options options) {
    return new Sequence(options, Methods.of(options), false);
  }

  /** Returns the selector that {@link #plan()} stands for; an empty plan is the first pass. */
  public static Selector selector(Options options, ByteBuffer plan) {
    return plan.hasRemaining() ? AuditedPlan.decode(options, plan) : Methods.of(options).first();
  }

  public Selector selector() {
    return selector;
  }

  /** Returns the number of the pass that is due, from 1. */
  public int pass() {
    return pass;
  }

  /** Returns the plan of the due pass of an audited run, for other processes. */
  public byte[] plan() {
    return selector instanceof AuditedPlan plan ? plan.encode() : new byte[0];
  }

  /** Takes the merged sketch of the due pass, and returns the findings if that was the last. */
  public Optional<EstimateBuilder> advance(Sketch sketch) {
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
}
