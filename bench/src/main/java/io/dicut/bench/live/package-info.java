/** The parts of the live cut's benchmark. */
@NullMarked
package io.dicut.bench.live;

import org.jspecify.annotations.NullMarked;
