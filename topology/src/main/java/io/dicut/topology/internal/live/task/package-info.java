/** What the two halves of the live topology share. Not public API. */
@NullMarked
package io.dicut.topology.internal.live.task;

import org.jspecify.annotations.NullMarked;
