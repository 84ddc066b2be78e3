package io.dicut.topology.internal.live.task;

import io.dicut.engine.internal.store.Encoded;
import io.dicut.sketch.internal.live.SideSink;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * A user's record that travels with its own change, to be joined to the sides of its two ends.
 *
 * @param topic the name that its serdes were given
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Passenger(
    String graph,
    String source,
    String target,
    long timestamp,
    String topic,
    byte @Nullable [] key,
    byte @Nullable [] value) {
  private static final byte VERSION = 1;

  /** A passenger that has arrived. */
  public record Joined(
      Passenger passenger, SideSink.Side source, SideSink.Side target, Headers headers) {}

  public byte[] encode() {
    return Encoded.write(
        VERSION,
        out -> {
          out.writeUTF(graph);
          out.writeUTF(source);
          out.writeUTF(target);
          out.writeLong(timestamp);
          out.writeUTF(topic);
          Encoded.writeBytes(out, key);
          Encoded.writeBytes(out, value);
        });
  }

  public static Passenger decode(byte[] bytes) {
    return Encoded.read(
        bytes,
        VERSION,
        (in, version) ->
            new Passenger(
                in.readUTF(),
                in.readUTF(),
                in.readUTF(),
                in.readLong(),
                in.readUTF(),
                Encoded.readBytes(in),
                Encoded.readBytes(in)));
  }
}
