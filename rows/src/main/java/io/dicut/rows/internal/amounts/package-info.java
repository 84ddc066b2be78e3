/** Weights as people and programs write them. */
@NullMarked
package io.dicut.rows.internal.amounts;

import org.jspecify.annotations.NullMarked;
