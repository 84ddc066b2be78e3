package io.dicut.topology.internal.result;

import io.dicut.avro.PassCompleted;
import io.dicut.avro.RunStarted;
import java.util.List;

/**
 * How far the run in progress has come.
 *
 * @param share the part of the snapshot that this pass has read, from 0 to 1
 * @param scanning false while the coordinator merges and solves
 */
public record Progress(
    RunStarted run, List<PassCompleted> completed, double share, boolean scanning) {
  public int pass() {
    return completed.size() + 1;
  }
}
