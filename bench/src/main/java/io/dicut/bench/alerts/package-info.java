/** Plants bursts in histories, and counts which alerts name them. */
@NullMarked
package io.dicut.bench.alerts;

import org.jspecify.annotations.NullMarked;
