/** The default algorithm: sampled edges, scored from their neighbourhoods. Not public API. */
@NullMarked
package io.dicut.sketch.internal.probe;

import org.jspecify.annotations.NullMarked;
