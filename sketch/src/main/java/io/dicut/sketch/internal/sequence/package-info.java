/** Walks the algorithm that the options name through its passes, on any engine. Not public API. */
@NullMarked
package io.dicut.sketch.internal.sequence;

import org.jspecify.annotations.NullMarked;
