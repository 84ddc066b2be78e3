/** Builds result records. Not public API. */
@NullMarked
package io.dicut.topology.internal.result;

import org.jspecify.annotations.NullMarked;
