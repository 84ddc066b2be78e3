package io.dicut.topology.internal.phase;

import io.dicut.avro.SketchPage;
import io.dicut.sketch.internal.spill.NumberOutput;
import io.dicut.topology.internal.control.Pieces;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/**
 * Cuts a stream of any length into pages. They bear a random name in place of a checksum, so two
 * writers' never mix.
 */
public final class PageOutput extends OutputStream {
  /** Stands for the partition on the pages that the coordinator writes. */
  public static final int COORDINATOR = -1;

  private final SketchPage template;
  private final Consumer<SketchPage> pages;
  private final ByteArrayOutputStream page = new ByteArrayOutputStream();
  private int index;

  private PageOutput(SketchPage template, Consumer<SketchPage> pages) {
    this.template = template;
    this.pages = pages;
  }

  /**
   * Starts a stream. Only closing it makes it whole, so one whose writer fails must be left open.
   */
  public static NumberOutput open(
      String runId, int pass, int partition, Consumer<SketchPage> pages) {
    long name = ThreadLocalRandom.current().nextLong();
    return new NumberOutput(
        new PageOutput(
            new SketchPage(runId, pass, partition, name, 0, 0, ByteBuffer.allocate(0)), pages));
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int from, int length) {
    for (int at = from; at < from + length; ) {
      if (page.size() == Pieces.MOST_BYTES) {
        send(0);
      }
      int piece = Math.min(from + length - at, Pieces.MOST_BYTES - page.size());
      page.write(bytes, at, piece);
      at += piece;
    }
  }

  @Override
  public void close() {
    send(index + 1);
  }

  private void send(int count) {
    pages.accept(
        SketchPage.newBuilder(template)
            .setIndex(index++)
            .setCount(count)
            .setBytes(ByteBuffer.wrap(page.toByteArray()))
            .build());
    page.reset();
  }
}
