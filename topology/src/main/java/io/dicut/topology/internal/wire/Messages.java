package io.dicut.topology.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.ControlMessage;
import io.dicut.avro.FailureReported;
import io.dicut.avro.RunRequested;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.Text;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Encodes control messages. They never need Schema Registry, so that its outage can be reported.
 */
public final class Messages {
  private static final AvroCodec<ControlMessage> CODEC = AvroCodec.of(ControlMessage.class);
  private static final String PLAIN_REQUEST = "run";
  private static final int LONGEST_REASON = 2000;

  private Messages() {}

  public static byte[] encode(SpecificRecord body) {
    return CODEC.encode(new ControlMessage(body));
  }

  /** Reads a message, or the word {@code run}, with which any producer can ask for a run. */
  public static Optional<SpecificRecord> decode(byte @Nullable [] value, long offset) {
    if (value == null) {
      return Optional.empty();
    }
    if (value.length < 16 && new String(value, UTF_8).strip().equals(PLAIN_REQUEST)) {
      return Optional.of(new RunRequested("offset-" + offset, null));
    }
    try {
      return Optional.of((SpecificRecord) CODEC.decode(value).getBody());
    } catch (BadRecordException e) {
      return Optional.empty();
    }
  }

  public static FailureReported failure(String runId, DicutException cause) {
    return new FailureReported(
        runId,
        Text.shorten(String.valueOf(cause.getMessage()), LONGEST_REASON),
        cause instanceof InvalidInputException);
  }
}
