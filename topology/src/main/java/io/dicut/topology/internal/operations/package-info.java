/**
 * The operations that the commands and the library do on a cluster. They may use only this package,
 * config, result and process. Not public API.
 */
@NullMarked
package io.dicut.topology.internal.operations;

import org.jspecify.annotations.NullMarked;
