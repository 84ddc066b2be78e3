/** Where the engine keeps what must outlast it, and the bytes that it keeps. Not public API. */
@NullMarked
package io.dicut.engine.internal.store;

import org.jspecify.annotations.NullMarked;
