package io.dicut.sketch;

import java.util.Locale;

/** Why a sweep made no more passes. Later releases may add more. */
public enum StopReason {
  /** The bounds are within {@link Options#gap()} of each other. */
  GAP,
  /** Neither bound has moved for three passes. */
  NO_PROGRESS,
  /** It made {@link Options#maxPasses()} passes. */
  MAX_PASSES;

  /** Returns the name used in results, such as {@code max-passes}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
