package io.dicut.files.internal.engine;

import io.dicut.files.internal.layouts.Layout;
import io.dicut.files.internal.parsers.Batch;
import io.dicut.files.internal.parsers.FilePart;
import io.dicut.rows.internal.doubts.Doubt;
import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.sketch.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Adds up parsed chunks in the order of the files. That gives lines and edges their numbers, and
 * makes the fault reported the first one, however the threads ran.
 */
final class Ledger {
  private final Layout layout;
  private final boolean skipBadLines;
  private final String seeInspect;
  private final List<String> firstRejects = new ArrayList<>();
  private FilePart part;
  private long turn;
  private long line;
  private long records;
  private long deletes;
  private long loops;
  private long rejects;
  private long mirrored;
  private long suspects;
  private long checksum;
  private @Nullable DeleteRule firstSuspect;
  private @Nullable Throwable fault;

  Ledger(Layout layout, boolean skipBadLines, String seeInspect) {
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

  /** Waits for the earlier chunks, enters this one, and tells whether to go on. */
  synchronized boolean enter(Batch batch) throws InterruptedException {
    if (!awaitTurn(batch)) {
      return false;
    }
    for (Batch.Reject reject : batch.firstRejects) {
      String message = part.place(line + reject.line()) + ": " + reject.fault().getMessage();
      if (reject.fatal()) {
        throw new InvalidInputException(message);
      }
      if (!skipBadLines) {
        // Skipping is no remedy where it would lose the graph.
        boolean ofLayout = reject.fault().isOfLayout() || batch.rejects > records + batch.size();
        throw new InvalidInputException(
            message + (ofLayout ? seeInspect : "; --on-error skip passes over such lines"));
      }
      if (firstRejects.size() < Batch.REJECTS_SHOWN) {
        firstRejects.add(message);
      }
    }
    batch.firstOrdinal = records;
    line += batch.lines;
    records += batch.size();
    deletes += batch.deletes();
    loops += batch.loops();
    rejects += batch.rejects;
    mirrored += batch.mirrored;
    suspects += batch.suspects();
    firstSuspect = firstSuspect == null ? batch.firstSuspect() : firstSuspect;
    checksum += batch.checksum();
    turn++;
    notifyAll();
    return true;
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
    long entries = records - mirrored;
    Layout.Declared declared = layout.declared().orElse(new Layout.Declared(entries, false));
    boolean countsBothWays =
        declared.mayCountBothWays() && declared.entries() == records + 2 * rejects;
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
    List<Doubt> doubts = new ArrayList<>();
    if (rejects > 0) {
      doubts.add(
          Doubt.warning(
              "bad lines skipped: "
                  + rejects
                  + "; the first is "
                  + firstRejects.get(0)
                  + (rejects > records
                      ? "; that is most of them, so the layout may be wrong" + seeInspect
                      : "")));
    }
    if (firstSuspect != null) {
      doubts.add(Doubt.warning(Doubt.aboutDeletes(suspects, firstSuspect.flag())));
    }
    layout.afterReading().apply(entries + rejects).ifPresent(doubts::add);
    return new ReadCounts(records, deletes, loops, rejects, List.copyOf(firstRejects), doubts);
  }
}
