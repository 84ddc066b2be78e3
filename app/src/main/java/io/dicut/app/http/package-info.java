/** The monitor's page, health checks and metrics. */
@NullMarked
package io.dicut.app.http;

import org.jspecify.annotations.NullMarked;
