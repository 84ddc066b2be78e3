/**
 * What the commands and the library do on a cluster. With config, result and process, it is all
 * that they may use. Not public API.
 */
@NullMarked
package io.dicut.topology.internal.operations;

import org.jspecify.annotations.NullMarked;
