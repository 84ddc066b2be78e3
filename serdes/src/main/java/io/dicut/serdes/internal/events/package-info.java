/** Interprets rows and change events. Not public API. */
@NullMarked
package io.dicut.serdes.internal.events;

import org.jspecify.annotations.NullMarked;
