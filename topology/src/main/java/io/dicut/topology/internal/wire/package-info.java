/**
 * The bytes of control messages, and of values that are too large for one record. Not public API.
 */
@NullMarked
package io.dicut.topology.internal.wire;

import org.jspecify.annotations.NullMarked;
