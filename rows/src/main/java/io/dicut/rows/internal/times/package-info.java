/** Reads times, and defines the window of times that count. Not public API. */
@NullMarked
package io.dicut.rows.internal.times;

import org.jspecify.annotations.NullMarked;
