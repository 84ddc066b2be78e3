package io.dicut.app.broker;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.utils.Time;
import org.jspecify.annotations.Nullable;

/**
 * A KRaft broker and its controller on 127.0.0.1. It creates topics on demand.
 *
 * <p>Clients use the listener {@code CLIENT}. To secure it, override {@code
 * listener.security.protocol.map} with, say, {@code CLIENT:SASL_SSL}. The node's own traffic stays
 * in plain text on two other ports, as the super user {@code User:ANONYMOUS}.
 */
public final class EmbeddedBroker implements AutoCloseable {
  private final DataFolder folder;
  private final BrokerSettings settings;
  private @Nullable KafkaRaftServer server;
  private boolean closed;

  private EmbeddedBroker(DataFolder folder, BrokerSettings settings) {
    this.folder = folder;
    this.settings = settings;
  }

  /** Starts a broker on free ports, in a temporary folder that {@link #close} removes. */
  public static EmbeddedBroker start() {
    return start(0, null, Map.of());
  }

  /**
   * Starts a broker and waits until it serves.
   *
   * @param port the clients' port, or 0 for a free one
   * @param dataDir a folder to keep and reuse, or null for a temporary one
   * @param overrides broker properties
   */
  public static EmbeddedBroker start(
      int port, @Nullable Path dataDir, Map<String, String> overrides) {
    DataFolder folder = DataFolder.open(dataDir);
    try {
      EmbeddedBroker broker =
          new EmbeddedBroker(folder, BrokerSettings.of(port, folder.logs(), overrides));
      broker.restart();
      return broker;
    } catch (RuntimeException e) {
      folder.close();
      throw e;
    }
  }

  public String bootstrapServers() {
    return BrokerSettings.HOST + ":" + settings.port();
  }

  /** Stops serving, and keeps the data for {@link #restart}. */
  public synchronized void stop() {
    KafkaRaftServer running = server;
    server = null;
    if (running != null) {
      runUninterrupted(
          () -> {
            running.shutdown();
            running.awaitShutdown();
          });
    }
  }

  /** Stops the broker if it runs, and starts it again on the same ports and data. */
  public synchronized void restart() {
    if (closed) {
      throw new IllegalStateException("the broker is closed");
    }
    stop();
    KafkaConfig config = config();
    runUninterrupted(
        () -> {
          folder.formatIfNew();
          KafkaRaftServer starting = new KafkaRaftServer(config, Time.SYSTEM);
          try {
            starting.startup();
          } catch (RuntimeException e) {
            starting.shutdown();
            throw e;
          }
          server = starting;
        });
  }

  /** Stops the broker for good. Any thread may call it, any number of times. */
  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      try (folder) {
        stop();
      }
    }
  }

  private KafkaConfig config() {
    try {
      return new KafkaConfig(settings.properties(), false);
    } catch (ConfigException | IllegalArgumentException e) {
      throw new InvalidInputException("a broker property is wrong: " + e.getMessage(), e);
    }
  }

  /**
   * Runs on a thread of its own, because an interrupt would leave Kafka half started or stopped.
   */
  private static void runUninterrupted(Runnable work) {
    try {
      CompletableFuture.runAsync(work, task -> new Thread(task, "dicut-broker").start()).join();
    } catch (CompletionException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new DicutException("the embedded broker failed: " + cause.getMessage(), e);
    }
  }
}
