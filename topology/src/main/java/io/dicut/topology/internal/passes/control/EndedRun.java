package io.dicut.topology.internal.passes.control;

import io.dicut.avro.RunResult;
import java.nio.ByteBuffer;

/**
 * A run that has completed or failed.
 *
 * @param offset the place of its last message on the control topic
 * @param cut the encoded cut; empty unless it was asked for
 */
public record EndedRun(
    long number, String requestId, long offset, RunResult result, ByteBuffer cut) {

  EndedRun withoutCut() {
    return new EndedRun(number, requestId, offset, result, ByteBuffer.allocate(0));
  }
}
