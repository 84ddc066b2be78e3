package io.dicut.files.internal.engine;

import io.dicut.files.internal.bytes.TextFile;
import io.dicut.files.internal.layouts.Layout;
import io.dicut.files.internal.parsers.Batch;
import io.dicut.files.internal.parsers.Chunks;
import io.dicut.files.internal.parsers.Parser;
import io.dicut.sketch.DicutException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/** One reading of a file, by the calling thread and any number of helpers. */
final class Scan {
  private static final int CHUNKS_BETWEEN_REPORTS = 32;

  /** What a reading met. */
  record Totals(ReadCounts counts, long checksum) {
    boolean matches(Totals other) {
      return checksum == other.checksum
          && counts.records() == other.counts.records()
          && counts.rejects() == other.counts.rejects();
    }
  }

  private final TextFile file;
  private final Layout layout;
  private final Ledger ledger;
  private final DoubleConsumer progress;

  Scan(TextFile file, Layout layout, boolean skipBadLines, DoubleConsumer progress) {
    this.file = file;
    this.layout = layout;
    this.progress = progress;
    ledger = new Ledger(file.raw().name(), layout.start().number(), skipBadLines);
  }

  /** Gives each thread a consumer of its own. With one thread, batches come in order. */
  Totals run(int threads, int chunkBytes, Supplier<Consumer<Batch>> consumers) {
    file.raw().requireUnchanged();
    progress.accept(0);
    try (FileChannel channel = file.raw().read();
        InputStream text = file.decode(channel)) {
      text.readNBytes(layout.start().offset());
      Chunks chunks = new Chunks(text, chunkBytes);
      List<CompletableFuture<Void>> helpers = new ArrayList<>();
      for (int helper = 1; helper < threads; helper++) {
        helpers.add(
            CompletableFuture.runAsync(
                () -> work(channel, chunks, consumers),
                task -> new Thread(task, "dicut-reader").start()));
      }
      work(channel, chunks, consumers);
      helpers.forEach(CompletableFuture::join);
    } catch (IOException e) {
      ledger.fail(e);
    }
    file.raw().requireUnchanged();
    rethrow();
    progress.accept(1);
    return new Totals(ledger.close(layout), ledger.checksum());
  }

  private void work(FileChannel channel, Chunks chunks, Supplier<Consumer<Batch>> consumers) {
    try {
      Parser parser = layout.parsers().get();
      Consumer<Batch> consumer = consumers.get();
      Batch batch = new Batch(chunks.capacity());
      while (fill(chunks, batch, parser)) {
        parser.parse(batch);
        if (!ledger.enter(batch)) {
          return;
        }
        consumer.accept(batch);
        if (batch.index % CHUNKS_BETWEEN_REPORTS == 0) {
          report(channel);
        }
      }
    } catch (InterruptedException e) {
      ledger.fail(e);
      Thread.currentThread().interrupt();
    } catch (IOException | RuntimeException | Error e) {
      ledger.fail(e);
    }
  }

  private boolean fill(Chunks chunks, Batch batch, Parser parser)
      throws IOException, InterruptedException {
    try {
      return chunks.next(batch, parser);
    } catch (IOException e) {
      // A bad line in an earlier chunk comes first.
      ledger.awaitTurn(batch);
      throw e;
    }
  }

  private synchronized void report(FileChannel channel) throws IOException {
    file.raw().requireUnchanged();
    progress.accept(Math.min(1, (double) channel.position() / Math.max(1, file.raw().size())));
  }

  private void rethrow() {
    Throwable fault = ledger.fault();
    if (fault instanceof RuntimeException unchecked) {
      throw unchecked;
    } else if (fault instanceof Error error) {
      throw error;
    } else if (fault != null && Thread.currentThread().isInterrupted()) {
      throw new DicutException("interrupted while reading " + file.raw().name(), fault);
    } else if (fault != null) {
      throw file.unreadable(fault instanceof IOException io ? io : new IOException(fault));
    }
  }
}
