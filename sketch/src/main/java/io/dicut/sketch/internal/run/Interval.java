package io.dicut.sketch.internal.run;

/** A lower and an upper bound on the share of the weight that the best cut holds. */
public record Interval(double lower, double upper) {}
