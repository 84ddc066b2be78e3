package io.dicut.topology.internal.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dicut.avro.Alert;
import io.dicut.rows.internal.text.Text;
import io.dicut.serdes.internal.json.PlainJson;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Posts alerts as JSON. Its address is a secret, so no message here may hold a part of it. */
public final class Webhook {
  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final ObjectMapper JSON = new ObjectMapper();
  // Some chat servers make a mention of any word that starts with this sign.
  private static final Pattern MENTION = Pattern.compile("(?<![\\p{L}\\p{N}])@");

  private final URI address;
  private final @Nullable String page;
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(PATIENCE).build();

  Webhook(Settings settings, Optional<String> ownPage) {
    address = parse(settings.get(Catalog.WEBHOOK));
    page = settings.find(Catalog.PAGE_URL).or(() -> ownPage).orElse(null);
  }

  /** Refuses an address that could never be posted to. */
  public static void check(Settings settings) {
    settings.find(Catalog.WEBHOOK).ifPresent(Webhook::parse);
  }

  /** Starts a post. Its outcome is empty on success, and else says what went wrong. */
  CompletableFuture<Optional<String>> post(Alert alert) {
    HttpRequest request =
        HttpRequest.newBuilder(address)
            .timeout(PATIENCE)
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(body(alert)))
            .build();
    CompletableFuture<HttpResponse<Void>> exchange =
        client.sendAsync(request, HttpResponse.BodyHandlers.discarding());
    // The request's own time limit ends with the headers, and a body may hang too.
    return exchange
        .copy()
        .orTimeout(PATIENCE.toSeconds() + 1, TimeUnit.SECONDS)
        .handle(
            (response, fault) -> {
              exchange.cancel(true);
              return fault != null
                  ? Optional.of(explain(fault))
                  : Optional.of(response.statusCode())
                      .filter(status -> status / 100 != 2)
                      .map(status -> "it answered with status " + status);
            });
  }

  String body(Alert alert) {
    String link =
        page == null
            ? null
            : page
                + "#"
                + (alert.getGraph() == null ? "" : "graph=" + encode(alert.getGraph()) + "&")
                + "alert="
                + encode(alert.getId());
    String place =
        Stream.of(alert.getTopic(), alert.getGraph())
            .filter(Objects::nonNull)
            .map(Text::excerpt)
            .collect(Collectors.joining(" / "));
    String words = MENTION.matcher("[" + place + "] " + alert.getText()).replaceAll("@\u2060");
    try {
      return ((ObjectNode) JSON.readTree(PlainJson.write(alert)))
          .put(
              "text",
              (words + (link == null ? "" : " " + link))
                  .replace("&", "&amp;")
                  .replace("<", "&lt;")
                  .replace(">", "&gt;"))
          .put("sentence", alert.getText())
          .put("link", link)
          .put("mrkdwn", false)
          .put("parse", "none")
          .put("unfurl_links", false)
          .put("unfurl_media", false)
          .toString();
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("an alert is always JSON", e);
    }
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8);
  }

  private static String explain(Throwable fault) {
    Throwable cause =
        fault instanceof CompletionException && fault.getCause() != null ? fault.getCause() : fault;
    if (cause instanceof HttpTimeoutException
        || cause instanceof java.util.concurrent.TimeoutException) {
      return "it did not answer within " + PATIENCE.toSeconds() + " s";
    }
    return cause instanceof ConnectException
        ? "it cannot be reached"
        : "the connection failed with " + cause.getClass().getSimpleName();
  }

  @SuppressWarnings("UnusedException") // The cause would quote the address.
  private static URI parse(String text) {
    try {
      URI address = HttpRequest.newBuilder(URI.create(text)).build().uri();
      if (address.getUserInfo() != null) {
        throw new InvalidInputException(
            "--webhook must have no user name or password; put a token in its path or query");
      }
      return address;
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException("--webhook must be an http or https address with a host");
    }
  }
}
