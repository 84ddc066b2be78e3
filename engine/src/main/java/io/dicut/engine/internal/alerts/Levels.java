package io.dicut.engine.internal.alerts;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/**
 * What one graph has learnt: how high each kind's scores usually get, and how large it usually is.
 */
final class Levels {
  private final AlertRules rules;
  private final Map<AlertKind, Peaks> peaks = new EnumMap<>(AlertKind.class);
  private final Map<AlertKind, Double> levels = new EnumMap<>(AlertKind.class);
  private long spanOfTime = Long.MIN_VALUE;
  private long scoredSpans;
  private double usualEdges;

  /** Whether the store lacks something. */
  boolean isDirty;

  Levels(AlertRules rules) {
    this.rules = rules;
    AlertKind.SCORED.forEach(kind -> peaks.put(kind, new Peaks()));
    refresh();
  }

  /** Moves on to a time at which the graph is scored, and tells whether that ends a span. */
  boolean moveTo(long now, long edges) {
    long span = Math.floorDiv(now, rules.span());
    if (span == spanOfTime) {
      return false;
    }
    if (spanOfTime != Long.MIN_VALUE) {
      peaks.values().forEach(ofKind -> ofKind.close(scoredSpans, rules.spansForEachAlert()));
      scoredSpans++;
    }
    long spansRemembered =
        Math.min(scoredSpans + 1, Math.max(AlertRules.SPANS, rules.every() / rules.span()));
    usualEdges += (edges - usualEdges) / spansRemembered;
    spanOfTime = span;
    isDirty = true;
    refresh();
    return true;
  }

  /** Takes note of a score, and tells whether it passes its level. */
  boolean passes(AlertKind kind, double score, long subject) {
    Double fixed = rules.fixedLevels().get(kind);
    if (score < (fixed == null ? kind.leastLevel : fixed) || score == 0) {
      return false;
    } else if (fixed != null) {
      return true;
    }
    isDirty |= peaksOf(kind).offer(score, subject);
    return spansToLearn() == 0
        && score > peaksOf(kind).level(scoredSpans, rules.spansForEachAlert());
  }

  /** Tells whether a score would neither fire nor teach anything. */
  boolean isOfNoAccount(AlertKind kind, double score) {
    return score < levels.getOrDefault(kind, Double.POSITIVE_INFINITY)
        && !(rules.learns(kind) && score > peaksOf(kind).highest());
  }

  /** Returns the level of each kind that can fire now. */
  Map<AlertKind, Double> all() {
    return new EnumMap<>(levels);
  }

  double of(AlertKind kind) {
    return Objects.requireNonNull(levels.get(kind));
  }

  long spansToLearn() {
    return AlertKind.SCORED.stream().anyMatch(rules::learns)
        ? Math.max(0, AlertRules.SPANS - scoredSpans)
        : 0;
  }

  /** Returns the mean number of edges over about the time of one alert. */
  double usualEdges() {
    return usualEdges;
  }

  void writeTo(DataOutputStream out) throws IOException {
    out.writeLong(rules.span());
    out.writeLong(spanOfTime);
    out.writeLong(scoredSpans);
    out.writeDouble(usualEdges);
    for (AlertKind kind : AlertKind.SCORED) {
      out.writeBoolean(rules.learns(kind));
      peaksOf(kind).writeTo(out);
    }
  }

  /**
   * What was learnt with another span is of no use, and a kind that was fixed has learnt nothing.
   */
  static Levels readFrom(DataInputStream in, AlertRules rules) throws IOException {
    Levels read = new Levels(rules);
    boolean holds = in.readLong() == rules.span();
    read.spanOfTime = in.readLong();
    read.scoredSpans = in.readLong();
    read.usualEdges = in.readDouble();
    for (AlertKind kind : AlertKind.SCORED) {
      holds &= in.readBoolean() || !rules.learns(kind);
      read.peaksOf(kind).readFrom(in);
    }
    read.refresh();
    return holds ? read : new Levels(rules);
  }

  private void refresh() {
    for (AlertKind kind : AlertKind.SCORED) {
      if (!rules.learns(kind) && rules.isOn(kind)) {
        levels.put(kind, rules.fixedLevels().get(kind));
      } else if (rules.learns(kind) && spansToLearn() == 0) {
        levels.put(
            kind,
            Math.max(kind.leastLevel, peaksOf(kind).level(scoredSpans, rules.spansForEachAlert())));
      }
    }
  }

  private Peaks peaksOf(AlertKind kind) {
    return Objects.requireNonNull(peaks.get(kind));
  }
}
