package io.dicut.topology.internal.live.task;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides what to do when a task finds that it was not handed some of its records.
 *
 * <p>Streams can skip records: when a commit times out and a rebalance follows, it may forget to
 * rewind its consumer. Nothing past the hole has been committed then, so joining the group again
 * brings them back. If the same hole is still there after that, the records are gone. Thread-safe.
 */
public final class Holes {
  private static final Logger LOG = LoggerFactory.getLogger(Holes.class);

  private final LiveSetup setup;
  private final Map<String, Long> met = new ConcurrentHashMap<>();

  public Holes(LiveSetup setup) {
    this.setup = setup;
  }

  /**
   * Returns the exception for a hole.
   *
   * @param stream names what has the hole
   * @param place tells one hole of that stream from another
   * @param cause says what has happened if the hole stays
   */
  public RuntimeException found(String stream, long place, String cause) {
    return Objects.equals(met.put(stream, place), place) ? setup.refusal(cause) : rejoin(stream);
  }

  /** Notes that a stream goes on without a hole. */
  public void mended(String stream) {
    met.remove(stream);
  }

  /** Streams answers this by dropping its transaction, and reading from its committed offsets. */
  static TaskMigratedException rejoin(String stream) {
    LOG.warn("Records of {} were passed over; reading again from the last commit", stream);
    return new TaskMigratedException("records of " + stream + " were passed over");
  }
}
