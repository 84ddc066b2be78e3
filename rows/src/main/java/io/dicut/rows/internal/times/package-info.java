/** Reads times, and holds the window that judges them. Not public API. */
@NullMarked
package io.dicut.rows.internal.times;

import org.jspecify.annotations.NullMarked;
