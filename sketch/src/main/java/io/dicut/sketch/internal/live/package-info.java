/** Keeps a cut and a certain upper bound up to date while edges change. Not public API. */
@NullMarked
package io.dicut.sketch.internal.live;

import org.jspecify.annotations.NullMarked;
