/** Reads a file on all cores, and runs the passes over it. Not public API. */
@NullMarked
package io.dicut.files.internal.engine;

import org.jspecify.annotations.NullMarked;
