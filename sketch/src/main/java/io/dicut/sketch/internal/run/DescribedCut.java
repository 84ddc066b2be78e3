package io.dicut.sketch.internal.run;

import io.dicut.sketch.Cut;
import io.dicut.sketch.Leader;

/** A cut that also knows the degrees of its vertices. Every cut that a run finds is one. */
public interface DescribedCut extends Cut {
  Leader describe(int vertex);
}
