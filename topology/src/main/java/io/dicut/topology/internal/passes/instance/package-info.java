/** One process's share of an application. Not public API. */
@NullMarked
package io.dicut.topology.internal.passes.instance;

import org.jspecify.annotations.NullMarked;
