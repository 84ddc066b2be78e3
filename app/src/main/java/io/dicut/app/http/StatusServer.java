package io.dicut.app.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.dicut.app.http.Routes.Response;
import io.dicut.sketch.DicutException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.operations.InstanceStatus;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The read-only HTTP server. Without an {@code http-port} it listens on nothing. */
public final class StatusServer implements AutoCloseable {
  private static final int THREADS = 8;

  private final ExecutorService workers = Executors.newFixedThreadPool(THREADS);
  private final Page page = Page.load("");
  private final Routes routes;
  private final String host;
  private @Nullable HttpServer server;
  private volatile @Nullable InstanceStatus instance;

  private StatusServer(Settings settings, History history) {
    host = settings.get(Catalog.HTTP_HOST);
    routes = new Routes(history, page, settings);
  }

  public static StatusServer bind(Settings settings, History history) {
    StatusServer status = new StatusServer(settings, history);
    settings.find(Catalog.HTTP_PORT).ifPresent(status::listen);
    return status;
  }

  /** Until this is called the server reports a live instance that is not ready. */
  public void show(InstanceStatus started) {
    instance = started;
  }

  public Optional<String> address() {
    String name = host.contains(":") ? "[" + host + "]" : host;
    return Optional.ofNullable(server)
        .map(bound -> "http://" + name + ":" + bound.getAddress().getPort() + "/");
  }

  @Override
  public void close() {
    if (server != null) {
      server.stop(0);
    }
    workers.shutdownNow();
  }

  private void listen(int port) {
    // Time limits in seconds, so that stalled clients cannot take all threads from health checks.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "5");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "30");
    try {
      server = HttpServer.create(new InetSocketAddress(host, port), 0);
    } catch (IOException e) {
      throw new DicutException(
          "cannot serve HTTP on " + host + ":" + port + ": " + e.getMessage(), e);
    }
    server.setExecutor(workers);
    server.createContext("/", this::handle);
    server.start();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      boolean head = exchange.getRequestMethod().equals("HEAD");
      Response response =
          head || exchange.getRequestMethod().equals("GET")
              ? respond(exchange.getRequestURI())
              : Response.text(405, "this server is read-only");
      Headers headers = exchange.getResponseHeaders();
      headers.set("Allow", "GET, HEAD");
      headers.set("Content-Type", response.type());
      headers.set("Cache-Control", "no-store");
      headers.set("X-Content-Type-Options", "nosniff");
      headers.set("Content-Security-Policy", page.policy());
      byte[] body = response.body().getBytes(UTF_8);
      exchange.sendResponseHeaders(response.status(), head ? -1 : body.length);
      if (!head) {
        exchange.getResponseBody().write(body);
      }
    }
  }

  private Response respond(URI address) {
    try {
      return routes.get(address, instance);
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(StatusServer.class).warn("Cannot answer a request: {}", e.toString());
      return Response.text(500, "internal error");
    }
  }
}
