/** dicut's own records as plain JSON. Not public API. */
@NullMarked
package io.dicut.serdes.internal.json;

import org.jspecify.annotations.NullMarked;
