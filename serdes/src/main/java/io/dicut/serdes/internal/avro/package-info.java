/** Reads any Avro, and writes dicut's own. Not public API. */
@NullMarked
package io.dicut.serdes.internal.avro;

import org.jspecify.annotations.NullMarked;
