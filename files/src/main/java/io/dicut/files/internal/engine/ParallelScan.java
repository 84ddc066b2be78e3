package io.dicut.files.internal.engine;

import io.dicut.files.internal.parsers.Batch;
import io.dicut.files.internal.parsers.FilePart;
import io.dicut.rows.internal.ends.ExcludedVertices;
import io.dicut.sketch.DicutException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One reading of a layout's files, by the calling thread and any number of worker threads. */
final class ParallelScan {
  private static final int CHUNKS_BETWEEN_REPORTS = 32;

  /** The counts and the checksum of one reading. */
  record Totals(ReadCounts counts, long checksum) {
    boolean matches(Totals other) {
      return checksum == other.checksum
          && counts.records() == other.counts.records()
          && counts.rejects() == other.counts.rejects();
    }
  }

  private final List<FilePart> parts;
  private final ExcludedVertices excluded;
  private final ChunkTally tally;
  private final DoubleConsumer progress;
  private final double allBytes;
  private long bytesDone;

  ParallelScan(
      List<FilePart> parts, ExcludedVertices excluded, ChunkTally tally, DoubleConsumer progress) {
    this.parts = parts;
    this.excluded = excluded;
    this.tally = tally;
    this.progress = progress;
    allBytes = Math.max(1.0, parts.stream().mapToDouble(part -> part.raw().size()).sum());
  }

  /** Gives each thread a consumer of its own. With one thread, batches come in order. */
  Totals run(int threads, Supplier<Consumer<Batch>> supplier) {
    progress.accept(0);
    List<Consumer<Batch>> consumers = Stream.generate(supplier).limit(threads).toList();
    for (FilePart part : parts) {
      read(part, consumers);
    }
    progress.accept(1);
    return new Totals(tally.close(), tally.checksum());
  }

  private void read(FilePart part, List<Consumer<Batch>> consumers) {
    part.raw().requireUnchanged();
    tally.begin(part);
    try (FilePart.Feed feed = part.open()) {
      List<CompletableFuture<Void>> workers = new ArrayList<>();
      for (Consumer<Batch> consumer : consumers.subList(1, consumers.size())) {
        workers.add(
            CompletableFuture.runAsync(
                () -> work(part, feed, consumer),
                task -> new Thread(task, "dicut-reader").start()));
      }
      work(part, feed, consumers.get(0));
      workers.forEach(CompletableFuture::join);
    } catch (IOException e) {
      tally.fail(e);
    }
    part.raw().requireUnchanged();
    rethrow(part);
    synchronized (this) {
      bytesDone += part.raw().size();
    }
  }

  private void work(FilePart part, FilePart.Feed feed, Consumer<Batch> consumer) {
    try {
      FilePart.Filler filler = feed.newFiller();
      Batch batch = filler.batch();
      batch.leaveOut(excluded);
      while (fill(filler) && tally.enter(batch)) {
        consumer.accept(batch);
        if (batch.index % CHUNKS_BETWEEN_REPORTS == 0) {
          report(part, feed);
        }
      }
    } catch (InterruptedException e) {
      tally.fail(e);
      Thread.currentThread().interrupt();
    } catch (IOException | RuntimeException | Error e) {
      tally.fail(e);
    }
  }

  private boolean fill(FilePart.Filler filler) throws IOException, InterruptedException {
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedException();
    }
    try {
      return filler.next();
    } catch (IOException e) {
      // A bad line in an earlier chunk comes first.
      tally.awaitTurn(filler.batch());
      throw e;
    }
  }

  private synchronized void report(FilePart part, FilePart.Feed feed) throws IOException {
    part.raw().requireUnchanged();
    progress.accept((bytesDone + feed.share() * part.raw().size()) / allBytes);
  }

  private void rethrow(FilePart part) {
    Throwable fault = tally.fault();
    if (fault instanceof RuntimeException unchecked) {
      throw unchecked;
    } else if (fault instanceof Error error) {
      throw error;
    } else if (fault != null && Thread.currentThread().isInterrupted()) {
      throw new DicutException("interrupted while reading " + part.raw().name(), fault);
    } else if (fault != null) {
      throw part.unreadable(fault instanceof IOException io ? io : new IOException(fault));
    }
  }
}
