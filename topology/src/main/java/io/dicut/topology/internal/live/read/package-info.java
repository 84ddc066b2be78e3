/** The first half of the live topology: from records to batches of changes. Not public API. */
@NullMarked
package io.dicut.topology.internal.live.read;

import org.jspecify.annotations.NullMarked;
