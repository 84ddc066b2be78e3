/** The topology that starts runs, merges sketches and emits results. Not public API. */
@NullMarked
package io.dicut.topology.internal.passes.coordinator;

import org.jspecify.annotations.NullMarked;
