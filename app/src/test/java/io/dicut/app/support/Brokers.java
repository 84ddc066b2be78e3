package io.dicut.app.support;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/**
 * Three nodes on loopback, each a broker and a controller in a process of its own, with every topic
 * on all three.
 */
public final class Brokers implements AutoCloseable {
  public static final int SIZE = 3;

  /** Shortens the time-outs by which a cluster notices a fault. */
  public static final Map<String, String> QUICK_TO_NOTICE =
      Map.of(
          "broker.session.timeout.ms",
          "3000",
          "broker.heartbeat.interval.ms",
          "500",
          "group.min.session.timeout.ms",
          "1000",
          "group.initial.rebalance.delay.ms",
          "0",
          "transaction.abort.timed.out.transaction.cleanup.interval.ms",
          "1000");

  private final Path folder;
  private final int[] ports = new int[2 * SIZE];
  private final DicutProcess[] nodes = new DicutProcess[SIZE];

  public Brokers(Path folder, Map<String, String> overrides) throws Exception {
    this.folder = folder;
    List<ServerSocket> held = new ArrayList<>();
    for (int at = 0; at < ports.length; at++) {
      held.add(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
      ports[at] = held.get(at).getLocalPort();
    }
    for (ServerSocket socket : held) {
      socket.close();
    }
    String clusterId = Uuid.randomUuid().toString();
    for (int node = 0; node < SIZE; node++) {
      String logs = folder.resolve("logs-" + node).toString();
      Properties properties = properties(node, logs);
      properties.putAll(overrides);
      try (Writer out = Files.newBufferedWriter(folder.resolve(node + ".properties"))) {
        properties.store(out, null);
      }
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream()))
          .setNodeId(node)
          .setClusterId(clusterId)
          .addDirectory(logs)
          .setMetadataLogDirectory(logs)
          .setControllerListenerName("CONTROLLER")
          .setReleaseVersion(MetadataVersion.latestProduction())
          .run();
      start(node);
    }
    try {
      awaitHealth();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public String servers() {
    return IntStream.range(0, SIZE)
        .mapToObj(node -> "127.0.0.1:" + ports[node])
        .collect(Collectors.joining(","));
  }

  public DicutProcess node(int node) {
    return nodes[node];
  }

  public void start(int node) throws IOException {
    nodes[node] =
        new DicutProcess(
            new ProcessBuilder(
                Cli.words(
                    DicutProcess.java(folder, System.getProperty("java.class.path")),
                    "-Dorg.slf4j.simpleLogger.defaultLogLevel=error",
                    "kafka.Kafka",
                    folder.resolve(node + ".properties"))),
            folder);
  }

  /** Waits until all three serve, and every replica is in sync. */
  public void awaitHealth() {
    try (Admin admin =
        Admin.create(
            Map.of(
                "bootstrap.servers",
                servers(),
                "request.timeout.ms",
                2000,
                "default.api.timeout.ms",
                4000))) {
      await()
          .atMost(Duration.ofMinutes(3))
          .ignoreExceptions()
          .until(
              () ->
                  admin.describeCluster().nodes().get().size() == SIZE
                      && admin
                          .describeTopics(
                              admin
                                  .listTopics(new ListTopicsOptions().listInternal(true))
                                  .names()
                                  .get())
                          .allTopicNames()
                          .get()
                          .values()
                          .stream()
                          .flatMap(topic -> topic.partitions().stream())
                          .allMatch(partition -> partition.isr().size() == SIZE));
    }
  }

  @Override
  public void close() {
    Stream.of(nodes).filter(Objects::nonNull).forEach(DicutProcess::close);
  }

  private Properties properties(int node, String logs) {
    Properties properties = new Properties();
    String client = "PLAINTEXT://127.0.0.1:" + ports[node];
    properties.putAll(
        Map.of(
            "process.roles",
            "broker,controller",
            "node.id",
            Integer.toString(node),
            "log.dirs",
            logs,
            "listeners",
            client + ",CONTROLLER://127.0.0.1:" + ports[SIZE + node],
            "advertised.listeners",
            client,
            "controller.listener.names",
            "CONTROLLER",
            "controller.quorum.voters",
            IntStream.range(0, SIZE)
                .mapToObj(voter -> voter + "@127.0.0.1:" + ports[SIZE + voter])
                .collect(Collectors.joining(","))));
    properties.putAll(
        Map.of(
            "default.replication.factor",
            "3",
            "min.insync.replicas",
            "2",
            "offsets.topic.num.partitions",
            "3",
            "transaction.state.log.num.partitions",
            "3",
            "log.cleaner.dedupe.buffer.size",
            "16777216",
            "num.io.threads",
            "4"));
    return properties;
  }
}
