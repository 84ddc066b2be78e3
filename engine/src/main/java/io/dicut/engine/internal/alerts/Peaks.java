package io.dicut.engine.internal.alerts;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The highest score of each span, for one kind, and the level that follows from them.
 *
 * <p>A kind may alert once in a period. So over the last four periods, the level is the score that
 * was reached once for each. A peak with four higher ones after it can never be that score, so few
 * are kept, however many spans a period has.
 */
final class Peaks {
  private static final int PERIODS = 4;

  /** A span's number among the scored ones, its highest score, and what had that score. */
  private record Peak(long span, double score, long subject) {}

  private final List<Peak> peaks = new ArrayList<>();
  private double highest;
  private long subject;

  /** Returns the highest score of the present span. */
  double highest() {
    return highest;
  }

  /** Takes note of a score, and tells whether it is the span's highest so far. */
  boolean offer(double score, long ofSubject) {
    if (score <= highest) {
      return false;
    }
    highest = score;
    subject = ofSubject;
    return true;
  }

  /** Ends the span with that number. */
  void close(long span, long period) {
    Peak last = peaks.isEmpty() ? null : peaks.get(peaks.size() - 1);
    // Rows stay recent into the next span, where the same burst must not count again.
    if (last != null && last.span == span - 1 && last.subject == subject) {
      highest = Math.max(highest, peaks.remove(peaks.size() - 1).score);
    }
    if (highest > 0) {
      peaks.add(new Peak(span, highest, subject));
    }
    highest = 0;
    List<Peak> all = List.copyOf(peaks);
    peaks.removeIf(
        peak ->
            peak.span <= span - PERIODS * period
                || all.stream()
                        .filter(later -> later.span > peak.span && later.score >= peak.score)
                        .count()
                    >= PERIODS);
  }

  /** Returns the level after so many spans. With under two periods it is the highest so far. */
  double level(long spans, long period) {
    long allowed = Math.max(1, Math.min(PERIODS, spans / period));
    return peaks.stream()
        .map(Peak::score)
        .sorted(Comparator.reverseOrder())
        .skip(allowed - 1)
        .findFirst()
        .orElse(0.0);
  }

  void writeTo(DataOutputStream out) throws IOException {
    out.writeDouble(highest);
    out.writeLong(subject);
    out.writeInt(peaks.size());
    for (Peak peak : peaks) {
      out.writeLong(peak.span);
      out.writeDouble(peak.score);
      out.writeLong(peak.subject);
    }
  }

  void readFrom(DataInputStream in) throws IOException {
    highest = in.readDouble();
    subject = in.readLong();
    for (int left = in.readInt(); left > 0; left--) {
      peaks.add(new Peak(in.readLong(), in.readDouble(), in.readLong()));
    }
  }
}
