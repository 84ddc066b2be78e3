/**
 * Reads a record as a change under a 64-bit id, for the passes and the live topology. Not public
 * API.
 */
@NullMarked
package io.dicut.topology.internal.reading;

import org.jspecify.annotations.NullMarked;
