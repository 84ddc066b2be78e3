/** Shows what the fields that the user has not named could mean. Not public API. */
@NullMarked
package io.dicut.rows.internal.survey;

import org.jspecify.annotations.NullMarked;
