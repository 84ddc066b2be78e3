/** Clients, topics and groups on a real cluster. Not public API. */
@NullMarked
package io.dicut.topology.internal.cluster;

import org.jspecify.annotations.NullMarked;
