/** The second half of the live topology: from batches to results and sides. Not public API. */
@NullMarked
package io.dicut.topology.internal.live.cut;

import org.jspecify.annotations.NullMarked;
