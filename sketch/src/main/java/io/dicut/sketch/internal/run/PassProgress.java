package io.dicut.sketch.internal.run;

/** Is told how far a pass has read. Calls come from several threads, but one at a time. */
@FunctionalInterface
public interface PassProgress {
  void update(int pass, double share);

  /** Is told the bounds that a sweep reached in a pass, as its next pass begins. */
  default void narrowed(int pass, double lower, double upper) {}
}
