/**
 * Decides when a graph's changes are worth an alert. docs/alerts.md has the rules. Not public API.
 */
@NullMarked
package io.dicut.engine.internal.alerts;

import org.jspecify.annotations.NullMarked;
