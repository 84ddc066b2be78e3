package io.dicut.app.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** The HTTP server of a monitor that a test started. */
public record Http(URI base) {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
  private static final Pattern ADDRESS =
      Pattern.compile("The page is at (http://127\\.0\\.0\\.1:\\d+/)");

  /** Waits for the monitor to say where it listens. */
  public static Http announcedIn(Supplier<String> err) {
    await()
        .atMost(TestApp.PATIENCE)
        .untilAsserted(() -> assertThat(err.get()).containsPattern(ADDRESS));
    return new Http(
        URI.create(ADDRESS.matcher(err.get()).results().findFirst().orElseThrow().group(1)));
  }

  public HttpResponse<String> get(String path) {
    return send("GET", path);
  }

  public HttpResponse<String> send(String method, String path) {
    HttpRequest request =
        HttpRequest.newBuilder(base.resolve(path))
            .method(method, HttpRequest.BodyPublishers.noBody())
            .build();
    try {
      return CLIENT.send(request, HttpResponse.BodyHandlers.ofString());
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** Adds up the samples of one metric. */
  public double metric(String prefix) {
    return get("/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith(prefix))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }
}
