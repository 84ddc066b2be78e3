/** Estimates the maximum directed cut of a graph in a Kafka topic. */
@NullMarked
package io.dicut.topology;

import org.jspecify.annotations.NullMarked;
