package io.dicut.serdes.internal.registry;

import io.dicut.serdes.internal.registry.RegistryClient.Answer;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Fetches one schema and its references. A registry that follows a leader may not know a new schema
 * yet, so "not found" is believed only after asking the other URLs, and asking again.
 */
final class Lookup {
  private static final long FIRST_WAIT_MILLIS = 100;

  // The caller may be inside a transaction, which lasts at most ten seconds.
  private static final long DOUBT_MILLIS = 3_800;
  private static final long REQUEST_MILLIS = 1_000;

  /** The clock, and the way to wait for some milliseconds. */
  record Time(LongSupplier nanos, LongConsumer pause) {
    static final Time REAL = new Time(System::nanoTime, RegistryClient::pause);
  }

  /** An answer, and which of the paths got it. */
  record Reply(Answer answer, int path) {}

  private final RegistryClient client;
  private final Time time;
  private final int mostWaits;
  private int waits;
  private boolean doubts;
  private long doubtsSinceNanos;

  /** Starts a look-up, all of whose requests share the waits. Each wait is twice the last. */
  Lookup(RegistryClient client, Time time, int mostWaits) {
    this.client = client;
    this.time = time;
    this.mostWaits = mostWaits;
  }

  /** Returns the answer for the first of the paths that is found, or else "not found". */
  Reply get(List<String> paths) {
    Reply reply = new Reply(client.send(paths.get(0), null), 0);
    for (int path = 1; path < paths.size() && reply.answer.isNotFound(); path++) {
      reply = new Reply(client.send(paths.get(path), null), path);
    }
    if (!reply.answer.isNotFound()) {
      return reply;
    }
    if (!doubts) {
      doubts = true;
      doubtsSinceNanos = time.nanos.getAsLong();
    }
    Reply found = askAround(paths, reply.answer.url());
    while (found == null && waits < mostWaits && millisLeft() > FIRST_WAIT_MILLIS) {
      // The last question needs some time too.
      time.pause.accept(Math.min(FIRST_WAIT_MILLIS << waits++, millisLeft() - FIRST_WAIT_MILLIS));
      found = askAround(paths, null);
    }
    return found == null ? reply : found;
  }

  private @Nullable Reply askAround(List<String> paths, @Nullable String exceptUrl) {
    for (int path = 0; path < paths.size(); path++) {
      for (String url : client.urlsThatAnswer()) {
        long allowed = Math.min(REQUEST_MILLIS, millisLeft());
        Answer answer =
            allowed <= 0 || url.equals(exceptUrl)
                ? null
                : client.askOnce(url, paths.get(path), (int) allowed);
        if (answer != null) {
          return new Reply(answer, path);
        }
      }
    }
    return null;
  }

  private long millisLeft() {
    return DOUBT_MILLIS - TimeUnit.NANOSECONDS.toMillis(time.nanos.getAsLong() - doubtsSinceNanos);
  }
}
