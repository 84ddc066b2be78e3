/**
 * The user's rules for reading rows, and the search for an edge's ends, which are its source and
 * its target. Not public API.
 */
@NullMarked
package io.dicut.rows.internal.ends;

import org.jspecify.annotations.NullMarked;
