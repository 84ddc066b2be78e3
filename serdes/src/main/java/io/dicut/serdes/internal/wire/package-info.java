/** How keys and values are framed. Not public API. */
@NullMarked
package io.dicut.serdes.internal.wire;

import org.jspecify.annotations.NullMarked;
