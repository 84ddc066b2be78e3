/** Reads what a user's own serde returns. Not public API. */
@NullMarked
package io.dicut.serdes.internal.objects;

import org.jspecify.annotations.NullMarked;
