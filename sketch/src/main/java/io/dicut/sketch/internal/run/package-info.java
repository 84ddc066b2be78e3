/** What an algorithm is made of: plans, steps and results. Not public API. */
@NullMarked
package io.dicut.sketch.internal.run;

import org.jspecify.annotations.NullMarked;
