/** Kafka serdes for programs that write dicut's edges or read its results. */
@NullMarked
package io.dicut.serdes;

import org.jspecify.annotations.NullMarked;
