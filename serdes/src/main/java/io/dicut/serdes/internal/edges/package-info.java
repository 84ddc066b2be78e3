/** Finds what a record of any format does to the graph. Not public API. */
@NullMarked
package io.dicut.serdes.internal.edges;

import org.jspecify.annotations.NullMarked;
