/** The page of a monitor or a backtest, and the HTTP routes and metrics behind it. */
@NullMarked
package io.dicut.app.http;

import org.jspecify.annotations.NullMarked;
