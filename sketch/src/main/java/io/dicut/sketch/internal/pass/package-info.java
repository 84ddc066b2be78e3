/** A pass is a mergeable hash filter over live edges. Not public API. */
@NullMarked
package io.dicut.sketch.internal.pass;

import org.jspecify.annotations.NullMarked;
