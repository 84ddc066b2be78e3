/** Turns the records of a known layout into batches of edges. Not public API. */
@NullMarked
package io.dicut.files.internal.parsers;

import org.jspecify.annotations.NullMarked;
