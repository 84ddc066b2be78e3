/** Reads delimited text. Not public API. */
@NullMarked
package io.dicut.serdes.internal.text;

import org.jspecify.annotations.NullMarked;
