/** Targets for Jazzer. Any exception that a target lets through is a finding. */
@NullMarked
package io.dicut.bench.fuzz;

import org.jspecify.annotations.NullMarked;
