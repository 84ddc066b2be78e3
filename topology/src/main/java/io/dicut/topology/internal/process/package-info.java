/** Failures, shutdown and working folders of a process. Not public API. */
@NullMarked
package io.dicut.topology.internal.process;

import org.jspecify.annotations.NullMarked;
