/** Keeps a mergeable sample of the live edges, chosen by hashes, in one pass. Not public API. */
@NullMarked
package io.dicut.sketch.internal.pass;

import org.jspecify.annotations.NullMarked;
