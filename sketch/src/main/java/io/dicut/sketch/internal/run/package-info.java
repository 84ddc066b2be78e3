/** An algorithm is a sequence of passes, whatever engine replays them. Not public API. */
@NullMarked
package io.dicut.sketch.internal.run;

import org.jspecify.annotations.NullMarked;
