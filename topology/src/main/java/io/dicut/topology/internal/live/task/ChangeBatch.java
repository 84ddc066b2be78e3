package io.dicut.topology.internal.live.task;

import io.dicut.engine.internal.intake.RowClock;
import io.dicut.engine.internal.store.Encoded;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.List;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.jspecify.annotations.Nullable;

/**
 * A record of the repartition topic: what one reader has for one task since its last batch.
 *
 * @param input the reader's partition. A topic's place among several is kept in the higher bits.
 * @param lineage a random number that the reader drew when its store was new; 0 in release 0.3.0
 * @param sequence 1 for the reader's first batch for this task, and then one more each time
 * @param nextOffset the offset up to which the input has been passed on
 * @param clock the latest time among the input's rows
 * @param entries the {@link RowEntry}s of whole records
 * @param progress a {@link ReaderProgress}, now and then
 * @param passenger a {@link Passenger}, if the stream is joined to its sides
 */
@SuppressWarnings("ArrayRecordComponent") // It only carries the bytes, and is never compared.
public record ChangeBatch(
    int input,
    long lineage,
    long sequence,
    long nextOffset,
    long clock,
    Pace pace,
    byte[] entries,
    byte @Nullable [] progress,
    byte @Nullable [] passenger)
    implements ReaderOutput {

  /** All that a reader of release 0.3.0 sent counts as its first batch. */
  public static final long SEQUENCE_OF_OLD_BATCHES = 1;

  public static final Serde<ChangeBatch> SERDE =
      Serdes.serdeFrom((topic, batch) -> batch.encode(), (topic, bytes) -> decode(bytes));

  private static final byte VERSION = 2;
  private static final byte[] NO_ENTRIES = {};
  private static final List<Pace> STORED_PACES =
      List.of(Pace.FLOWING, Pace.BLOCKED_BY_BAD_RECORD, Pace.BACKLOG);

  /** Whether a result may be written after a batch. */
  public enum Pace {
    FLOWING,
    /** A bad record waits to be replaced, so a result would leave it out in silence. */
    BLOCKED_BY_BAD_RECORD,
    /** The reader is working through records from before its start. */
    BACKLOG
  }

  public static byte[] keyOf(int task) {
    return new byte[] {(byte) task};
  }

  /** Returns what a task keeps of this batch, with the last progress that it has heard. */
  public ChangeBatch withOnly(byte @Nullable [] lastProgress) {
    return new ChangeBatch(
        input, lineage, sequence, nextOffset, clock, pace, NO_ENTRIES, lastProgress, null);
  }

  public boolean isOfOldRelease() {
    return lineage == 0;
  }

  public byte[] encode() {
    return Encoded.write(
        VERSION,
        out -> {
          out.writeInt(input);
          out.writeLong(lineage);
          out.writeLong(sequence);
          out.writeLong(nextOffset);
          out.writeLong(clock);
          out.writeByte(STORED_PACES.indexOf(pace));
          Encoded.writeBytes(out, progress);
          Encoded.writeBytes(out, passenger);
          out.write(entries);
        });
  }

  public static ChangeBatch decode(byte[] bytes) {
    return Encoded.read(
        bytes, VERSION, (in, version) -> version == 1 ? readFirstVersion(in) : read(in));
  }

  private static ChangeBatch read(DataInputStream in) throws IOException {
    int input = in.readInt();
    long lineage = in.readLong();
    long sequence = in.readLong();
    long nextOffset = in.readLong();
    long clock = in.readLong();
    Pace pace = STORED_PACES.get(in.readByte());
    byte[] progress = Encoded.readBytes(in);
    byte[] passenger = Encoded.readBytes(in);
    return new ChangeBatch(
        input, lineage, sequence, nextOffset, clock, pace, in.readAllBytes(), progress, passenger);
  }

  /** Its type is 0 for entries, 1 for counts, and 2 for counts while a bad record waits. */
  private static ChangeBatch readFirstVersion(DataInputStream in) throws IOException {
    byte type = in.readByte();
    int input = in.readInt();
    long nextOffset = in.readLong();
    byte[] body = in.readAllBytes();
    return new ChangeBatch(
        input,
        0,
        SEQUENCE_OF_OLD_BATCHES,
        nextOffset,
        RowClock.UNSET,
        type == 2 ? Pace.BLOCKED_BY_BAD_RECORD : Pace.FLOWING,
        type == 0 ? body : NO_ENTRIES,
        type == 0 ? null : ReaderProgress.ofCounts(body).encode(),
        null);
  }
}
