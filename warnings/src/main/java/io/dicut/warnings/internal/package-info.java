/** The warnings of every module, and their stable codes. Not public API. */
@NullMarked
package io.dicut.warnings.internal;

import org.jspecify.annotations.NullMarked;
