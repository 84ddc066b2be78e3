/** Plays a file's rows through the live cut in the order of their times. Not public API. */
@NullMarked
package io.dicut.files.internal.backtest;

import org.jspecify.annotations.NullMarked;
