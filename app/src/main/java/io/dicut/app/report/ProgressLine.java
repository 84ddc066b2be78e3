package io.dicut.app.report;

import io.dicut.rows.internal.text.Text;
import java.io.PrintWriter;
import java.time.Duration;

/** Progress on standard error: one line redrawn on a terminal, occasional lines in a log. */
public final class ProgressLine implements AutoCloseable {
  private static final long SILENT_START = Duration.ofSeconds(1).toNanos();
  private static final long REDRAW = Duration.ofMillis(100).toNanos();
  private static final long REPEAT = Duration.ofSeconds(5).toNanos();

  private final PrintWriter err;
  private final boolean terminal;
  private final long startedAt = System.nanoTime();
  private String stage = "";
  private long shownAt = startedAt;
  private int drawn;

  public ProgressLine(PrintWriter err, boolean terminal) {
    this.err = err;
    this.terminal = terminal;
  }

  /** Shows a stage whose length is unknown. */
  public synchronized void stage(String name) {
    if (!name.equals(stage)) {
      draw(name, name + "...");
    }
  }

  /** Shows how far a stage has come. Work that is over within a second shows nothing. */
  public synchronized void update(String name, double share) {
    long now = System.nanoTime();
    boolean due = !name.equals(stage) || now - shownAt >= (terminal ? REDRAW : REPEAT);
    if (due && now - startedAt >= SILENT_START) {
      draw(name, name + ": " + (int) (100 * share) + "%");
    }
  }

  /** Prints a line that stays. */
  public synchronized void note(String text) {
    close();
    err.println(text);
    err.flush();
  }

  /** Prints a note that may quote the user's data. */
  public void remark(String text) {
    note("Note: " + Text.printable(text));
  }

  /** Prints a warning that may quote the user's data. */
  public void warn(String text) {
    note("Warning: " + Text.printable(text));
  }

  @Override
  public synchronized void close() {
    if (drawn > 0) {
      err.print("\r" + " ".repeat(drawn) + "\r");
      err.flush();
      drawn = 0;
    }
  }

  private void draw(String name, String text) {
    stage = name;
    shownAt = System.nanoTime();
    if (terminal) {
      close();
      err.print(text);
      drawn = text.length();
    } else {
      err.println(text);
    }
    err.flush();
  }
}
