package io.dicut.topology.internal.result;

import io.dicut.avro.RunResult;
import io.dicut.serdes.internal.avro.AvroCodec;

/** A result as Avro bytes, for those who keep many in memory. */
public final class ResultBytes {
  private static final AvroCodec<RunResult> CODEC = AvroCodec.of(RunResult.class);

  private ResultBytes() {}

  public static byte[] encode(RunResult result) {
    return CODEC.encode(result);
  }

  public static RunResult decode(byte[] bytes) {
    return CODEC.decode(bytes);
  }
}
