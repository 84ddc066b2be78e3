package io.dicut.topology.internal.result;

import io.dicut.sketch.internal.run.SketchWarning;
import java.util.Locale;

/**
 * The kinds of warning that a run on a cluster gives about its topics. Users name them in {@code
 * --ignore-warning}, so a constant must never be renamed.
 */
public enum RunWarning {
  /** A producer's open transaction kept later records out of the snapshot. */
  OPEN_TRANSACTION,
  /** The window begins before the oldest record that the topic still holds. */
  WINDOW_BEYOND_RETENTION,
  /** Records from after the window may have compacted away records inside it. */
  WINDOW_COMPACTED,
  /** The oldest records of the snapshot were deleted while the run read it. */
  DELETED_DURING_RUN,
  /** Records written during the run may have compacted away records of the snapshot. */
  COMPACTED_DURING_RUN,
  /** The brokers could not be asked whether the topic changed during the run. */
  TOPIC_UNCHECKED,
  /** The results topic is compacted or has a short retention, so it loses older results. */
  RESULTS_RETENTION,
  /** The result was not found on the results topic, and is the control topic's copy. */
  RESULT_UNREAD;

  /** Returns the stable name of this kind, such as {@code open-transaction}. */
  public String code() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Returns a warning's text: the sentence, then this kind's code in brackets. */
  public String text(String sentence) {
    return SketchWarning.withCode(sentence, code());
  }
}
