/** A row as a tree of fields, which the reader of any format fills. Not public API. */
@NullMarked
package io.dicut.rows.internal.fields;

import org.jspecify.annotations.NullMarked;
