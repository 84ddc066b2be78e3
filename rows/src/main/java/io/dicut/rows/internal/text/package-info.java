/** Checks and quotes the text of users' data. Not public API. */
@NullMarked
package io.dicut.rows.internal.text;

import org.jspecify.annotations.NullMarked;
