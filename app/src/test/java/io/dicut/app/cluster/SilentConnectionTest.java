package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.app.support.Cli;
import io.dicut.app.support.TestApp;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Stands for a client that keeps asking a frozen broker, while others would answer. */
class SilentConnectionTest {
  @AutoClose final TestApp app = new TestApp();

  @AutoClose("shutdownNow")
  final ExecutorService threads = Executors.newCachedThreadPool();

  @Test
  void aClientThatGetsNoAnswerIsJoinedByAnother() throws IOException {
    app.createCompactedTopic(1).edge("k", "a", "b");
    try (ServerSocket relay = new ServerSocket(0, 10, InetAddress.getLoopbackAddress())) {
      threads.submit(() -> relayAllButTheFirst(relay));

      Cli inspect =
          Cli.run(
              "inspect",
              "--bootstrap-server=127.0.0.1:" + relay.getLocalPort(),
              "--topic=" + app.topic,
              // The first client would wait this long before it tried again.
              "--command-property=request.timeout.ms=600000");

      assertThat(inspect.exit()).as(inspect.err()).isZero();
      assertThat(inspect.out()).contains("a -> b");
    }
  }

  private Void relayAllButTheFirst(ServerSocket relay) throws IOException {
    int brokerPort = Integer.parseInt(app.servers.substring(app.servers.indexOf(':') + 1));
    try (Socket unanswered = relay.accept()) {
      while (true) {
        Socket client = relay.accept();
        Socket broker = new Socket(InetAddress.getLoopbackAddress(), brokerPort);
        threads.submit(() -> copy(client, broker));
        threads.submit(() -> copy(broker, client));
      }
    }
  }

  private static long copy(Socket from, Socket to) throws IOException {
    try (to) {
      return from.getInputStream().transferTo(to.getOutputStream());
    }
  }
}
