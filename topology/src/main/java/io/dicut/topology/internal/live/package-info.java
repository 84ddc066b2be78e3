/**
 * The live topology: an ordinary Kafka Streams topology that keeps each graph's cut. Not public
 * API.
 */
@NullMarked
package io.dicut.topology.internal.live;

import org.jspecify.annotations.NullMarked;
