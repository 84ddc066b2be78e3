/** Checks a sample of a topic for signs that it would be misread. Not public API. */
@NullMarked
package io.dicut.topology.internal.sample;

import org.jspecify.annotations.NullMarked;
