/** Graphs held in memory, so that a benchmark measures the algorithm and not the reading. */
@NullMarked
package io.dicut.bench.held;

import org.jspecify.annotations.NullMarked;
