/** Every setting, declared once. Not public API. */
@NullMarked
package io.dicut.topology.internal.config;

import org.jspecify.annotations.NullMarked;
