/** What {@code watch} finds out about its cluster, outside the topology. Not public API. */
@NullMarked
package io.dicut.topology.internal.live.watch;

import org.jspecify.annotations.NullMarked;
