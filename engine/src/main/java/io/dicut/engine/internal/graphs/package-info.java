/**
 * The second half of the engine: from entries to graphs, their cuts and their reports. It knows no
 * Kafka, and is handed its clock and its store. Not public API.
 */
@NullMarked
package io.dicut.engine.internal.graphs;

import org.jspecify.annotations.NullMarked;
