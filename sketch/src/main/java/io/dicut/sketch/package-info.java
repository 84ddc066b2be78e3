/** Estimates the maximum directed cut of any edge source that can be replayed. */
@NullMarked
package io.dicut.sketch;

import org.jspecify.annotations.NullMarked;
