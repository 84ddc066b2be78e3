/** Takes committed alerts from the results topic to a webhook. Not public API. */
@NullMarked
package io.dicut.topology.internal.delivery;

import org.jspecify.annotations.NullMarked;
