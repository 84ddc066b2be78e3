/** The one interface through which every engine runs any algorithm. Not public API. */
@NullMarked
package io.dicut.sketch.internal.sequence;

import org.jspecify.annotations.NullMarked;
