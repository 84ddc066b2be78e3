/** Runs the whole protocol under TopologyTestDriver. Needs kafka-streams-test-utils. */
@NullMarked
package io.dicut.topology.test;

import org.jspecify.annotations.NullMarked;
