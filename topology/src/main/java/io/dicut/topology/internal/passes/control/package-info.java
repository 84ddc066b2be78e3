/** The control protocol as a state machine that knows no Kafka. Not public API. */
@NullMarked
package io.dicut.topology.internal.passes.control;

import org.jspecify.annotations.NullMarked;
