package io.dicut.serdes.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import io.dicut.serdes.internal.Records;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;

/** A scripted registry on a loopback port. What has no script is an unknown schema. */
public final class MockRegistry implements AutoCloseable {
  public record Request(String line, String authorization, String body) {}

  public interface Handler {
    void handle(HttpExchange exchange) throws IOException, InterruptedException;
  }

  public final List<Request> requests = new CopyOnWriteArrayList<>();

  private final Map<String, Handler> handlers = new ConcurrentHashMap<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;

  public MockRegistry() {
    this(null);
  }

  /** With a TLS context, serves HTTPS and demands a client certificate. */
  public MockRegistry(SSLContext tls) {
    try {
      InetSocketAddress address = new InetSocketAddress("127.0.0.1", 0);
      server = tls == null ? HttpServer.create(address, 0) : HttpsServer.create(address, 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (server instanceof HttpsServer secure) {
      secure.setHttpsConfigurator(
          new HttpsConfigurator(tls) {
            @Override
            public void configure(HttpsParameters parameters) {
              SSLParameters demands = tls.getDefaultSSLParameters();
              demands.setNeedClientAuth(true);
              parameters.setSSLParameters(demands);
            }
          });
    }
    server.createContext("/", this::serve);
    server.setExecutor(threads);
    server.start();
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      String line = exchange.getRequestMethod() + " " + exchange.getRequestURI();
      requests.add(
          new Request(
              line,
              exchange.getRequestHeaders().getFirst("Authorization"),
              new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
      Handler anySubject =
          handlers.getOrDefault(
              line.replaceFirst("\\?subject=.*", ""), answer(404, "{'error_code':40403}"));
      handlers.getOrDefault(line, anySubject).handle(exchange);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  public static Handler answer(int status, String body) {
    return exchange -> {
      exchange.sendResponseHeaders(status, 0);
      exchange.getResponseBody().write(Records.bytes(body));
    };
  }

  /** Serves a schema, followed by other members of the answer, each with its leading comma. */
  public static Handler schema(Object schema, String members) {
    return answer(
        200,
        "{'schema':"
            + JsonNodeFactory.instance.textNode(schema.toString().replace('\'', '"'))
            + members
            + "}");
  }

  public MockRegistry on(String line, Handler handler) {
    handlers.put(line, handler);
    return this;
  }

  public String url() {
    return (server instanceof HttpsServer ? "https" : "http")
        + "://127.0.0.1:"
        + server.getAddress().getPort();
  }

  /** A client of this registry that retries at once; the arguments are names and values. */
  public SchemaRegistry client(String... settings) {
    Map<String, Object> properties =
        new HashMap<>(Map.of("schema.registry.url", url(), "retries.wait.ms", 1));
    for (int i = 0; i < settings.length; i += 2) {
      properties.put(settings[i], settings[i + 1]);
    }
    return new SchemaRegistry(properties, new Lookup.Time(System::nanoTime, millis -> {}));
  }

  @Override
  public void close() {
    threads.shutdownNow();
    server.stop(0);
  }
}
