/** Temporary files for what must not grow on the heap. Not public API. */
@NullMarked
package io.dicut.sketch.internal.spill;

import org.jspecify.annotations.NullMarked;
