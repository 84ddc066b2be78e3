package io.dicut.sketch.internal.run;

/** Hears how far a pass has read. Calls come from several threads, but one at a time. */
@FunctionalInterface
public interface PassProgress {
  void update(int pass, double share);

  /** Hears the bounds that a sweep has reached, as its next pass begins. */
  default void narrowed(int pass, double lower, double upper) {}
}
