/** Turns a row into its change to the graph, for files and topics alike. Not public API. */
@NullMarked
package io.dicut.rows.internal.changes;

import org.jspecify.annotations.NullMarked;
