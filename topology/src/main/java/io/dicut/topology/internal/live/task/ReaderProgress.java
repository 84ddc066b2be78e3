package io.dicut.topology.internal.live.task;

import io.dicut.avro.PartitionSketch;
import io.dicut.engine.internal.store.Encoded;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * What a reader has met in its input, for the results.
 *
 * @param start the offset at which it began
 * @param doubts at most one of each code
 */
public record ReaderProgress(long start, PartitionSketch counts, List<Doubt> doubts) {
  private static final byte VERSION = 1;
  private static final AvroCodec<PartitionSketch> COUNTS = AvroCodec.of(PartitionSketch.class);

  /** That of an input which has not been heard from. */
  public static final ReaderProgress NONE = new ReaderProgress(0, noCounts(), List.of());

  /** A warning that every result has until the window ends at {@code until}. */
  public record Doubt(Warning warning, long until) {}

  /** Reads the counts that release 0.3.0 kept. */
  public static ReaderProgress ofCounts(byte[] avro) {
    return new ReaderProgress(0, COUNTS.decode(avro), List.of());
  }

  private static PartitionSketch noCounts() {
    PartitionSketch counts = new PartitionSketch();
    counts.setIdSample(List.of());
    counts.setIdRows(List.of());
    return counts;
  }

  public byte[] encode() {
    return Encoded.write(
        VERSION,
        out -> {
          out.writeLong(start);
          out.writeByte(doubts.size());
          for (Doubt doubt : doubts) {
            out.writeUTF(Objects.requireNonNull(doubt.warning.code()).label());
            out.writeUTF(doubt.warning.text());
            out.writeLong(doubt.until);
          }
          out.write(COUNTS.encode(counts));
        });
  }

  public static ReaderProgress decode(byte[] bytes) {
    return Encoded.read(
        bytes,
        VERSION,
        (in, version) -> {
          long start = in.readLong();
          List<Doubt> doubts = new ArrayList<>();
          for (int left = in.readByte(); left > 0; left--) {
            WarningCode code = WarningCode.ofLabel(in.readUTF()).orElseThrow();
            doubts.add(new Doubt(code.warning(in.readUTF()), in.readLong()));
          }
          return new ReaderProgress(start, COUNTS.decode(in.readAllBytes()), doubts);
        });
  }
}
