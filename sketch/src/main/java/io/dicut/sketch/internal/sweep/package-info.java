/**
 * Finds the cut itself with a few numbers for each vertex; docs/sweep.md derives it. Not public
 * API.
 */
@NullMarked
package io.dicut.sketch.internal.sweep;

import org.jspecify.annotations.NullMarked;
