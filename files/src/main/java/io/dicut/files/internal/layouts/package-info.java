/** Works out a file's layout from its first lines. Not public API. */
@NullMarked
package io.dicut.files.internal.layouts;

import org.jspecify.annotations.NullMarked;
