/** Checks a sample of rows for signs that they would be misread. Not public API. */
@NullMarked
package io.dicut.rows.internal.doubts;

import org.jspecify.annotations.NullMarked;
