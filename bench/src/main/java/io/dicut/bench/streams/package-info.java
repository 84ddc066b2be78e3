/** The topics, baselines and gauges of the Streams benchmark. */
@NullMarked
package io.dicut.bench.streams;

import org.jspecify.annotations.NullMarked;
