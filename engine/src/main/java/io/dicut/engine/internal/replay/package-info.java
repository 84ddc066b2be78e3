/** Plays a finished history through the engine, in the order of its times. Not public API. */
@NullMarked
package io.dicut.engine.internal.replay;

import org.jspecify.annotations.NullMarked;
