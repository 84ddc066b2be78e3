/** Keeps a graph that fits the budget, and solves it in memory. Not public API. */
@NullMarked
package io.dicut.sketch.internal.whole;

import org.jspecify.annotations.NullMarked;
