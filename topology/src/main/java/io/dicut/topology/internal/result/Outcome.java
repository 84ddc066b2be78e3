package io.dicut.topology.internal.result;

import io.dicut.avro.RunResult;
import io.dicut.sketch.Cut;
import java.util.Optional;

/** A run's result, completed or failed, and its cut if that was asked for. */
public record Outcome(RunResult result, Optional<Cut> cut) {}
