/** The stable codes of the warnings about an input. Not public API. */
@NullMarked
package io.dicut.rows.internal.warnings;

import org.jspecify.annotations.NullMarked;
