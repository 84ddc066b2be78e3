/** The edges and results that dicut writes for others. Not public API. */
@NullMarked
package io.dicut.serdes.internal.records;

import org.jspecify.annotations.NullMarked;
