/** Synthetic graphs, streamed in constant memory. Not public API. */
@NullMarked
package io.dicut.sketch.internal.generate;

import org.jspecify.annotations.NullMarked;
