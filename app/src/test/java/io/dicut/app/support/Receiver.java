package io.dicut.app.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** A webhook's other end, which can refuse and hang. */
public final class Receiver implements AutoCloseable {
  public static final String SECRET = "s3cret-t0ken";

  public enum Mood {
    ACCEPTS,
    REFUSES,
    HANGS
  }

  public final List<JsonNode> accepted = new CopyOnWriteArrayList<>();
  public final AtomicInteger attempts = new AtomicInteger();
  public volatile Mood mood = Mood.ACCEPTS;

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);

  public Receiver() throws IOException {
    server.setExecutor(threads);
    server.createContext(
        "/",
        exchange -> {
          JsonNode body = Cli.parse(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          Mood now = mood;
          attempts.incrementAndGet();
          if (now == Mood.ACCEPTS) {
            accepted.add(body);
          }
          if (now != Mood.HANGS) {
            exchange.sendResponseHeaders(now == Mood.ACCEPTS ? 200 : 503, -1);
            exchange.close();
          }
        });
    server.start();
  }

  public String address() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/" + SECRET;
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
