/** The first half of the engine: from rows to the entries of their graphs. Not public API. */
@NullMarked
package io.dicut.engine.internal.intake;

import org.jspecify.annotations.NullMarked;
