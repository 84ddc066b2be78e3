package io.dicut.topology.internal.live.read;

import io.dicut.engine.internal.intake.RowClock;
import io.dicut.engine.internal.store.Encoded;
import io.dicut.engine.internal.store.Store;
import io.dicut.engine.internal.store.StoreKeys;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.live.task.ChangeBatch;
import io.dicut.topology.internal.live.task.LiveSetup;
import io.dicut.topology.internal.live.task.ReaderProgress;
import io.dicut.topology.internal.live.task.TaskKeys;
import io.dicut.topology.internal.reading.RecordTally;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** All that a reader stores of itself. */
final class ReaderState {
  private static final byte VERSION = 2;

  final RowClock clock;
  final RecordTally tally;

  /** The number of the last batch for each task. */
  final long[] sent;

  /** Whether this is the state of an empty store, or of one from release 0.3.0. */
  final boolean hasNewLineage;

  long lineage = ThreadLocalRandom.current().nextLong() | 1;
  byte[] unsent = {};

  /** Whether the reader has begun, at the offset {@link #start}. */
  boolean hasBegun;

  long start;
  long next;

  /** The last record that was read, by which a log that was written anew is known. */
  long lastOffset = -1;

  long lastFingerprint;

  /** All that was written before this time has been read. 0 if that is not known. */
  long currentAt;

  /** Whether the input is known to have the markers of transactions. */
  boolean hasMarkers;

  /** Whether the fields that the settings name have been found in the records. */
  boolean hasCheckedFields;

  private final Map<WarningCode, ReaderProgress.Doubt> doubts = new EnumMap<>(WarningCode.class);

  private ReaderState(LiveSetup setup, @Nullable ReaderProgress progress, boolean hasNewLineage) {
    this.hasNewLineage = hasNewLineage;
    clock = new RowClock(setup.rules().window().length());
    sent = new long[setup.shards()];
    tally =
        new RecordTally(
            RunSettings.rules(setup.settings()), 1, progress == null ? null : progress.counts());
    if (progress != null) {
      start = progress.start();
      next = progress.counts().getNextOffset();
      progress.doubts().forEach(doubt -> doubt(doubt.warning(), doubt.until()));
    }
  }

  static ReaderState read(LiveSetup setup, Store store) {
    byte[] stored = store.get(StoreKeys.of(TaskKeys.READER));
    return stored == null
        ? new ReaderState(setup, null, true)
        : Encoded.read(
            stored,
            VERSION,
            (in, version) -> version == 1 ? readFirstVersion(setup, in) : read(setup, in));
  }

  void write(Store store) {
    store.put(
        StoreKeys.of(TaskKeys.READER),
        Encoded.write(
            VERSION,
            out -> {
              Encoded.writeBytes(out, progress().encode());
              Encoded.writeBytes(out, unsent);
              out.writeLong(lineage);
              out.writeLong(lastOffset);
              out.writeLong(lastFingerprint);
              out.writeLong(currentAt);
              out.writeBoolean(hasBegun);
              out.writeBoolean(hasMarkers);
              out.writeBoolean(hasCheckedFields);
              clock.writeTo(out);
              for (long number : sent) {
                out.writeLong(number);
              }
            }));
  }

  /** Has every result warn until the window ends at that time. It replaces a doubt of its code. */
  void doubt(Warning warning, long until) {
    doubts.put(Objects.requireNonNull(warning.code()), new ReaderProgress.Doubt(warning, until));
  }

  boolean doubts(WarningCode code) {
    return doubts.containsKey(code);
  }

  ReaderProgress progress() {
    tally.counts().setNextOffset(next);
    return new ReaderProgress(start, tally.counts(), List.copyOf(doubts.values()));
  }

  private static ReaderState read(LiveSetup setup, DataInputStream in) throws IOException {
    ReaderProgress progress = ReaderProgress.decode(in.readNBytes(in.readInt()));
    ReaderState state = new ReaderState(setup, progress, false);
    state.unsent = in.readNBytes(in.readInt());
    state.lineage = in.readLong();
    state.lastOffset = in.readLong();
    state.lastFingerprint = in.readLong();
    state.currentAt = in.readLong();
    state.hasBegun = in.readBoolean();
    state.hasMarkers = in.readBoolean();
    state.hasCheckedFields = in.readBoolean();
    state.clock.readFrom(in);
    for (int task = 0; task < state.sent.length; task++) {
      state.sent[task] = in.readLong();
    }
    return state;
  }

  private static ReaderState readFirstVersion(LiveSetup setup, DataInputStream in)
      throws IOException {
    byte[] unsent = in.readNBytes(in.readInt());
    ReaderState state = new ReaderState(setup, ReaderProgress.ofCounts(in.readAllBytes()), true);
    state.unsent = unsent;
    state.hasBegun = true;
    state.hasMarkers = state.tally.counts().getRecords() != state.next;
    state.hasCheckedFields = true;
    Arrays.fill(state.sent, ChangeBatch.SEQUENCE_OF_OLD_BATCHES);
    return state;
  }
}
