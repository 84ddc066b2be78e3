package io.dicut.files.internal.engine;

import io.dicut.files.internal.layouts.Layout;
import io.dicut.files.internal.parsers.Batch;
import io.dicut.files.internal.parsers.FilePart;
import io.dicut.rows.internal.changes.PendingFaults;
import io.dicut.rows.internal.doubts.MarkerReview;
import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.survey.FieldSurvey;
import io.dicut.rows.internal.survey.TotalRow;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Counts parsed chunks in file order, whichever thread parsed them. This gives lines and edges
 * their numbers, and makes sure that the error reported is the first in the file.
 */
final class ChunkTally {
  private final Layout layout;
  private final boolean skipBadLines;
  private final String seeInspect;
  private final List<String> firstRejects = new ArrayList<>();
  private final PendingFaults pending = new PendingFaults();
  private final @Nullable TotalRow totalRow;
  private FilePart part;
  private long turn;
  private long line;
  private long records;
  private long deletes;
  private long loops;
  private long rejects;
  private long mirrored;
  private long excluded;
  private long suspects;
  private long checksum;
  private @Nullable DeleteRule firstSuspect;
  private @Nullable Throwable fault;

  ChunkTally(Layout layout, boolean weightsAddUp, boolean skipBadLines, String seeInspect) {
    totalRow = weightsAddUp && layout.survey() != null ? new TotalRow() : null;
    this.layout = layout;
    this.skipBadLines = skipBadLines;
    this.seeInspect = seeInspect;
    part = layout.parts().get(0);
  }

  synchronized void begin(FilePart next) {
    part = next;
    turn = 0;
    line = 0;
  }

  /** Waits for the earlier chunks to be counted, counts this one, and tells whether to go on. */
  synchronized boolean enter(Batch batch) throws InterruptedException {
    if (!awaitTurn(batch)) {
      return false;
    }
    int entry = 0;
    for (Batch.Reject reject : batch.firstRejects) {
      entry = replaceFaults(batch, entry, reject.entry() + 1);
      reject(batch, reject);
    }
    replaceFaults(batch, entry, batch.size());
    if (totalRow != null) {
      addUp(batch, totalRow);
    }
    batch.firstOrdinal = records;
    line += batch.lines;
    records += batch.size();
    deletes += batch.deletes;
    loops += batch.loops();
    rejects += skipBadLines ? batch.rejects : 0;
    mirrored += batch.mirrored;
    excluded += batch.excluded;
    suspects += batch.suspects();
    firstSuspect = firstSuspect == null ? batch.firstSuspect() : firstSuspect;
    checksum += batch.checksum();
    turn++;
    notifyAll();
    return true;
  }

  private void reject(Batch batch, Batch.Reject reject) {
    String message = part.place(line + reject.line()) + ": " + reject.fault().getMessage();
    if (reject.fatal()) {
      throw new InvalidInputException(message);
    }
    if (skipBadLines) {
      if (firstRejects.size() < Batch.REJECTS_SHOWN) {
        firstRejects.add(message);
      }
      return;
    }
    // Skipping is not suggested if it would lose most of the graph.
    boolean ofLayout =
        reject.fault().isOfLayout()
            || batch.rejects > records + batch.size() - (reject.entry() < 0 ? 0 : batch.rejects);
    message += ofLayout ? seeInspect : "; --on-error skip passes over such lines";
    byte[] id = reject.entry() < 0 ? null : batch.details.id(reject.entry());
    if (id == null || !pending.defer(Fingerprints.ofKey(id), message)) {
      throw new InvalidInputException(message);
    }
  }

  /** Forgets the bad lines that a range of entries replaces, and returns the end of the range. */
  private int replaceFaults(Batch batch, int from, int to) {
    for (int entry = from; entry < to && !pending.isEmpty(); entry++) {
      byte[] id = batch.details.id(entry);
      if (id != null) {
        pending.replace(Fingerprints.ofKey(id));
      }
    }
    return Math.max(from, to);
  }

  private static void addUp(Batch batch, TotalRow total) {
    double sum = 0;
    int first = -1;
    int last = -1;
    for (int edge = 0; edge < batch.size(); edge++) {
      if (batch.source(edge) != batch.target(edge)) {
        sum += batch.weight(edge);
        first = first < 0 ? edge : first;
        last = edge;
      }
    }
    if (first >= 0) {
      total.add(batch.size() - batch.loops(), sum);
      total.offer(batch.sourceName(first), batch.weight(first));
      total.offer(batch.sourceName(last), batch.weight(last));
    }
  }

  synchronized boolean awaitTurn(Batch batch) throws InterruptedException {
    while (fault == null && turn != batch.index) {
      wait();
    }
    return fault == null;
  }

  /** Stops every thread at its next chunk. Only the first fault is kept. */
  synchronized void fail(Throwable cause) {
    if (fault == null) {
      fault = cause;
    }
    notifyAll();
  }

  synchronized @Nullable Throwable fault() {
    return fault;
  }

  synchronized long checksum() {
    return checksum;
  }

  /** Ends the reading, and refuses a file that does not hold what it declares. */
  synchronized ReadCounts close() {
    pending
        .first()
        .ifPresent(
            message -> {
              throw new InvalidInputException(message);
            });
    long entries = records + excluded - mirrored;
    Layout.Declared declared = layout.declared().orElse(new Layout.Declared(entries, false));
    boolean countsBothWays =
        declared.mayCountBothWays() && declared.entries() == records + excluded + 2 * rejects;
    if ((declared.entries() < entries || declared.entries() > entries + rejects)
        && !countsBothWays) {
      throw new InvalidInputException(
          "%s declares %d entries but holds %d; %s"
              .formatted(
                  part.raw().name(),
                  declared.entries(),
                  entries,
                  entries < declared.entries() ? "is it cut short?" : "correct its size line"));
    }
    List<Warning> doubts = new ArrayList<>();
    if (rejects > 0) {
      doubts.add(
          WarningCode.BAD_RECORDS.warning(
              "bad lines skipped: "
                  + rejects
                  + "; the first is "
                  + firstRejects.get(0)
                  + (rejects > records
                      ? "; that is most of them, so the layout may be wrong" + seeInspect
                      : "")));
    }
    if (firstSuspect != null) {
      doubts.add(MarkerReview.aboutDeletes(suspects, firstSuspect.flag()));
    }
    FieldSurvey survey = layout.survey();
    if (totalRow != null && survey != null) {
      totalRow.doubt(survey.fields().sourceField()).ifPresent(doubts::add);
    }
    layout.afterReading().apply(entries + rejects).ifPresent(doubts::add);
    return new ReadCounts(records, deletes, loops, rejects, List.copyOf(firstRejects), doubts);
  }
}
