package io.dicut.files.internal.engine;

import io.dicut.files.internal.layouts.Layout;
import io.dicut.files.internal.parsers.Batch;
import io.dicut.sketch.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Adds up parsed chunks in the order of the file. That gives lines and edges their numbers, and
 * makes the fault reported the first one, however the threads ran.
 */
final class Ledger {
  private final String file;
  private final boolean skipBadLines;
  private final List<String> firstRejects = new ArrayList<>();
  private long turn;
  private long line;
  private long records;
  private long loops;
  private long rejects;
  private long mirrored;
  private long checksum;
  private @Nullable Throwable fault;

  Ledger(String file, int firstLine, boolean skipBadLines) {
    this.file = file;
    this.line = firstLine;
    this.skipBadLines = skipBadLines;
  }

  /** Waits for the earlier chunks, enters this one, and tells whether to go on. */
  synchronized boolean enter(Batch batch) throws InterruptedException {
    if (!awaitTurn(batch)) {
      return false;
    }
    for (Batch.Reject reject : batch.firstRejects) {
      String message = file + ", line " + (line + reject.line()) + ": " + reject.cause();
      if (reject.fatal() || !skipBadLines) {
        throw new InvalidInputException(
            reject.fatal() ? message : message + "; --on-error skip passes over such lines");
      }
      if (firstRejects.size() < Batch.REJECTS_SHOWN) {
        firstRejects.add(message);
      }
    }
    batch.firstOrdinal = records;
    line += batch.lines;
    records += batch.size();
    loops += batch.loops();
    rejects += batch.rejects;
    mirrored += batch.mirrored;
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
  synchronized ReadCounts close(Layout layout) {
    long entries = records - mirrored;
    long declared = layout.declaredEntries().orElse(entries);
    boolean countsBothWays = layout.mayCountBothWays() && declared == records + 2 * rejects;
    if ((declared < entries || declared > entries + rejects) && !countsBothWays) {
      throw new InvalidInputException(
          "%s declares %d entries but holds %d; %s"
              .formatted(
                  file,
                  declared,
                  entries,
                  entries < declared ? "is it cut short?" : "correct its size line"));
    }
    return new ReadCounts(records, loops, rejects, List.copyOf(firstRejects));
  }
}
