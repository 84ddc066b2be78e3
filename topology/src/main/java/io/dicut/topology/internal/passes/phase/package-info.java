/** The topology that runs one pass over the edge topic. Not public API. */
@NullMarked
package io.dicut.topology.internal.passes.phase;

import org.jspecify.annotations.NullMarked;
