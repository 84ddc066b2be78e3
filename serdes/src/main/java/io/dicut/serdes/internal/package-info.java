/** Wire formats, the schema registry client and edge decoding. Not public API. */
@NullMarked
package io.dicut.serdes.internal;

import org.jspecify.annotations.NullMarked;
