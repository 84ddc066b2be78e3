/** A file's bytes as UTF-8, whatever their compression and encoding. Not public API. */
@NullMarked
package io.dicut.files.internal.bytes;

import org.jspecify.annotations.NullMarked;
