/** The core-set: a subgraph on a degree-biased sample of the vertices. Not public API. */
@NullMarked
package io.dicut.sketch.internal.core;

import org.jspecify.annotations.NullMarked;
