package io.dicut.topology.internal.operations;

import io.dicut.avro.RunResult;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.ResultReader;
import io.dicut.topology.internal.config.Settings;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.InterruptException;

/** The results topic, for a command that only reads it. */
public final class ResultFeed {
  private static final Duration POLL = Duration.ofMillis(200);

  private ResultFeed() {}

  /**
   * Passes every result so far to {@code reader}, then runs {@code caughtUp}. With {@code follow},
   * it goes on reading until the thread is interrupted.
   */
  public static void read(
      Settings settings, boolean follow, Consumer<RunResult> reader, Runnable caughtUp) {
    try (Cluster cluster = Cluster.connect(settings)) {
      cluster.topics().requireApplicationTopic(cluster.names().resultsTopic());
      try (ResultReader results = ResultReader.fromStart(cluster)) {
        results.catchUp(reader);
        caughtUp.run();
        while (follow) {
          results.poll(POLL).forEach(reader);
        }
      } catch (InterruptException e) {
        // Ctrl-C is the normal way to stop following.
        Thread.interrupted();
      }
    }
  }
}
