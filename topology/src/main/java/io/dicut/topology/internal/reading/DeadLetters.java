package io.dicut.topology.internal.reading;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.Text;
import io.dicut.topology.internal.wire.Pieces;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Sends skipped records to the dead-letter topic. A record that is too large for one request is
 * compressed, or cut into pieces if that is not enough.
 *
 * @param topic the edge topic
 * @param out sends a dead letter, and gives it its timestamp
 * @param compressedOut sends one compressed if it can, and tells whether it did
 */
public record DeadLetters(
    String topic,
    int partition,
    String runId,
    Consumer<Record<byte[], byte[]>> out,
    Predicate<Record<byte[], byte[]>> compressedOut) {
  // Consumers route dead letters by this name, so it stays the same if the class is moved.
  private static final String FAULT = "io.dicut.serdes.internal.BadRecordException";
  private static final int LARGEST_WHOLE = Pieces.LARGEST_REQUEST - 1000;

  public void send(Record<byte[], byte[]> record, long offset, BadRecordException fault) {
    Headers added = new RecordHeaders();
    String message = Text.shorten(String.valueOf(fault.getMessage()), 1000);
    Map.of(
            "exception",
            FAULT,
            "message",
            message,
            "stacktrace",
            FAULT + ": " + message,
            "topic",
            topic,
            "partition",
            Integer.toString(partition),
            "offset",
            Long.toString(offset))
        .forEach((name, text) -> added.add("__streams.errors." + name, text.getBytes(UTF_8)));
    added.add("dicut.run.id", runId.getBytes(UTF_8));
    Headers headers = new RecordHeaders(record.headers().toArray());
    added.forEach(headers::add);
    List<byte[]> contents = contents(record, headers);
    if (contents.stream().mapToLong(bytes -> bytes.length + 10L).sum() <= LARGEST_WHOLE) {
      forward(record.key(), record.value(), headers);
    } else if (compressedSize(contents) > LARGEST_WHOLE - LARGEST_WHOLE / 20
        || !compressedOut.test(record.withHeaders(headers))) {
      sendPieces(record, offset, added);
    }
  }

  /**
   * Sends a record in pieces. A header on each says what it is a piece of. All have the same key,
   * which keeps them in order.
   */
  private void sendPieces(Record<byte[], byte[]> record, long offset, Headers added) {
    byte[] key = (topic + ":" + partition + ":" + offset).getBytes(UTF_8);
    BiConsumer<String, byte @Nullable []> part =
        (name, bytes) -> {
          List<byte[]> pieces = bytes == null ? List.of() : Pieces.split(bytes);
          for (int at = 0; at < pieces.size(); at++) {
            forward(
                key,
                pieces.get(at),
                new RecordHeaders(added.toArray())
                    .add(
                        "dicut.piece",
                        (name + " " + (at + 1) + "/" + pieces.size()).getBytes(UTF_8)));
          }
        };
    part.accept("key", record.key());
    part.accept("value", record.value());
    record
        .headers()
        .forEach(
            header -> part.accept("header " + Text.shorten(header.key(), 1000), header.value()));
  }

  private void forward(byte @Nullable [] key, byte @Nullable [] value, Headers headers) {
    out.accept(new Record<>(key, value, 0, headers));
  }

  private static List<byte[]> contents(Record<byte[], byte[]> record, Headers headers) {
    Stream<byte[]> inHeaders =
        Stream.of(headers.toArray())
            .flatMap(header -> Stream.of(header.key().getBytes(UTF_8), header.value()));
    return Stream.concat(Stream.of(record.key(), record.value()), inHeaders)
        .filter(Objects::nonNull)
        .toList();
  }

  private static int compressedSize(List<byte[]> contents) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      for (byte[] bytes : contents) {
        out.write(bytes);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.size();
  }
}
