/** A client for registries that speak Confluent's API. Not public API. */
@NullMarked
package io.dicut.serdes.internal.registry;

import org.jspecify.annotations.NullMarked;
