package io.dicut.app.broker;

import io.dicut.sketch.InvalidInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** The properties of a node that is both broker and controller, on three loopback ports. */
record BrokerSettings(int port, Map<String, String> properties) {
  static final String HOST = "127.0.0.1";
  static final String CONTROLLER = "CONTROLLER";
  static final int NODE = 1;

  private static final String PROTOCOLS = "listener.security.protocol.map";
  private static final Set<String> FIXED =
      Set.of("listeners", "advertised.listeners", "log.dir", "log.dirs", "node.id");
  private static final Map<String, String> DEFAULTS =
      Map.ofEntries(
          Map.entry("process.roles", "broker,controller"),
          Map.entry("controller.listener.names", CONTROLLER),
          Map.entry("inter.broker.listener.name", "INTERNAL"),
          Map.entry(PROTOCOLS, "CLIENT:PLAINTEXT"),
          Map.entry("auto.create.topics.enable", "true"),
          Map.entry("offsets.topic.num.partitions", "1"),
          Map.entry("offsets.topic.replication.factor", "1"),
          Map.entry("transaction.state.log.num.partitions", "1"),
          Map.entry("transaction.state.log.replication.factor", "1"),
          Map.entry("transaction.state.log.min.isr", "1"),
          Map.entry("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000"),
          Map.entry("share.coordinator.state.topic.num.partitions", "1"),
          Map.entry("share.coordinator.state.topic.replication.factor", "1"),
          Map.entry("share.coordinator.state.topic.min.isr", "1"),
          Map.entry("group.initial.rebalance.delay.ms", "0"),
          Map.entry("group.min.session.timeout.ms", "1000"),
          Map.entry("log.cleaner.dedupe.buffer.size", "16777216"),
          Map.entry("log.segment.delete.delay.ms", "1000"),
          // Starting and stopping each wait for a heartbeat or two.
          Map.entry("broker.heartbeat.interval.ms", "100"),
          Map.entry("num.network.threads", "2"),
          Map.entry("num.io.threads", "4"));

  static BrokerSettings of(int wantedPort, Path logs, Map<String, String> overrides) {
    for (String name : overrides.keySet()) {
      if (FIXED.contains(name)) {
        throw new InvalidInputException(
            "the embedded broker sets " + name + " itself; choose its port and folder instead");
      }
    }
    Map<String, String> properties = new HashMap<>(DEFAULTS);
    properties.putAll(overrides);
    properties.merge(PROTOCOLS, ",INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT", String::concat);
    // The node connects to itself anonymously, so an authorizer must allow that user.
    properties.merge("super.users", "User:ANONYMOUS", (given, own) -> given + ";" + own);
    properties.put("node.id", Integer.toString(NODE));
    properties.put("log.dirs", logs.toString());
    // The three ports are reserved together, so that they differ.
    try (ServerSocket client = reserve(wantedPort);
        ServerSocket internal = reserve(0);
        ServerSocket controller = reserve(0)) {
      String advertised = "CLIENT://" + address(client) + ",INTERNAL://" + address(internal);
      properties.put("advertised.listeners", advertised);
      properties.put("listeners", advertised + "," + CONTROLLER + "://" + address(controller));
      properties.put("controller.quorum.voters", NODE + "@" + address(controller));
      return new BrokerSettings(client.getLocalPort(), Map.copyOf(properties));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String address(ServerSocket socket) {
    return HOST + ":" + socket.getLocalPort();
  }

  private static ServerSocket reserve(int port) throws IOException {
    ServerSocket socket = new ServerSocket();
    try {
      socket.bind(new InetSocketAddress(InetAddress.getAllByName(HOST)[0], port));
      return socket;
    } catch (IOException e) {
      socket.close();
      throw new InvalidInputException(
          "cannot listen on %s:%s (%s); choose another port, or 0 for a free one"
              .formatted(HOST, port, e.getMessage()),
          e);
    }
  }
}
