/** Finds an edge's ends among the columns or fields of a row. Not public API. */
@NullMarked
package io.dicut.rows.internal.ends;

import org.jspecify.annotations.NullMarked;
