package io.dicut.serdes.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.dicut.rows.internal.text.Text;
import io.dicut.serdes.internal.registry.RegistrySettings.Server;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** Sends requests to the first registry that answers, with retries. Thread-safe. */
public final class RegistryClient {
  static final int RESPONSE_BYTES = 4 << 20;

  private static final String CONTENT_TYPE = "application/vnd.schemaregistry.v1+json";
  // It means an incompatible schema, but Apicurio also sends it to a client that loses the race to
  // create a subject. So it is believed only when the retries are used up.
  private static final int CONFLICT = 409;
  private static final Set<Integer> TRANSIENT_STATUSES =
      Set.of(408, CONFLICT, 429, 500, 502, 503, 504);
  private static final long SLOW_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long SILENCE_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final ObjectMapper MAPPER = new ObjectMapper();

  /** What a registry said. The body is missing if it was not JSON. */
  record Answer(String url, int status, JsonNode body) {
    boolean isSuccess() {
      return status / 100 == 2;
    }

    /**
     * Tells whether the registry itself said "not found". A proxy or a wrong path also answers 404,
     * but without the registry's error code.
     */
    boolean isNotFound() {
      return status == 404 && body.path("error_code").asInt() / 100 == 404;
    }

    /**
     * Tells whether the answer is the registry's own, so that asking another server would not help.
     */
    boolean isFinal() {
      return (isSuccess() && body.isContainerNode()) || isNotFound() || status == 422;
    }

    RegistryException unexpected(String action) {
      String message = body.path("message").asText();
      return new RegistryException(
          "cannot "
              + action
              + ": "
              + fault()
              + (message.isEmpty() ? "" : ": " + Text.excerpt(message)));
    }

    /** Leaves out the body, in which a proxy may echo the request's credentials. */
    String fault() {
      String hint =
          switch (status) {
            case 401 -> " (the credentials are missing or wrong)";
            case 403 -> " (the credentials lack the permission)";
            case CONFLICT -> " (incompatible with the subject's earlier schemas)";
            case 422 -> "";
            default ->
                TRANSIENT_STATUSES.contains(status)
                    ? ""
                    : ", but not as a schema registry would; check the URL and its base path";
          };
      return url + " answered HTTP " + status + hint;
    }
  }

  private final List<Server> servers;
  private final @Nullable SSLSocketFactory socketFactory;
  private final boolean verifiesHostName;
  private final RegistrySettings.Timing timing;
  private final Map<String, Long> timedOutAtNanos = new ConcurrentHashMap<>();
  private volatile int lastToAnswer;

  RegistryClient(RegistrySettings settings) {
    servers = settings.servers();
    socketFactory = settings.socketFactory();
    verifiesHostName = settings.verifiesHostName();
    timing = settings.timing();
  }

  /**
   * Sends a GET, or a POST if there is a body. Each round tries every server, so that a dead one
   * costs no waiting while another lives.
   *
   * @throws RegistryException if no server gives a final answer
   */
  Answer send(String path, @Nullable String body) {
    return send(path, body, Answer::isFinal);
  }

  /**
   * Sends a GET that some registries do not support. If it is refused, the body has none of the
   * expected members.
   */
  JsonNode sendOptional(String path) {
    return send(path, null, answer -> !TRANSIENT_STATUSES.contains(answer.status())).body();
  }

  /**
   * Returns the URLs, without any for which {@link #askOnce} lately waited in vain. A frozen server
   * would otherwise cost that time for each unknown id.
   */
  List<String> urlsThatAnswer() {
    timedOutAtNanos.values().removeIf(at -> System.nanoTime() - at >= SILENCE_NANOS);
    return servers.stream()
        .map(Server::url)
        .filter(url -> !timedOutAtNanos.containsKey(url))
        .toList();
  }

  /** Sends one GET to one server. Returns null unless that succeeds in the time allowed. */
  @Nullable Answer askOnce(String url, String path, int allowedMillis) {
    int index = servers.stream().map(Server::url).toList().indexOf(url);
    long start = System.nanoTime();
    try {
      Answer answer = exchange(servers.get(index), path, null, allowedMillis);
      if (answer.isSuccess() && answer.isFinal()) {
        lastToAnswer = index;
        return answer;
      }
    } catch (IOException e) {
      if (System.nanoTime() - start >= SLOW_NANOS) {
        timedOutAtNanos.put(url, System.nanoTime());
      }
    }
    return null;
  }

  private Answer send(String path, @Nullable String body, Predicate<Answer> isFinal) {
    long waitMillis = timing.firstWait();
    for (int round = 0; ; round++) {
      List<String> faults = new ArrayList<>();
      boolean mayRecover = false;
      boolean lastRound = round == timing.retries();
      int first = lastToAnswer;
      for (int i = 0; i < servers.size(); i++) {
        int index = (first + i) % servers.size();
        Server server = servers.get(index);
        try {
          Answer answer = exchange(server, path, body, Long.MAX_VALUE);
          if (isFinal.test(answer) || (lastRound && answer.status() == CONFLICT)) {
            lastToAnswer = index;
            return answer;
          }
          mayRecover |= TRANSIENT_STATUSES.contains(answer.status());
          faults.add(answer.fault());
        } catch (IOException e) {
          mayRecover = true;
          faults.add(
              server.url()
                  + " failed with "
                  + e.getClass().getSimpleName()
                  + ": "
                  + Text.excerpt(e.getMessage()));
        }
      }
      if (!mayRecover || lastRound) {
        throw new RegistryException(
            "cannot use the schema registry"
                + (round > 0 ? " after " + (round + 1) + " tries: " : ": ")
                + String.join("; ", faults));
      }
      waitMillis = Math.min(waitMillis, timing.longestWait());
      pause(waitMillis);
      waitMillis *= 2;
    }
  }

  static void pause(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RegistryException("interrupted while waiting for the schema registry");
    }
  }

  private Answer exchange(Server server, String path, @Nullable String body, long mostMillis)
      throws IOException {
    HttpURLConnection connection = open(server, path, mostMillis);
    // The read timeout alone starts anew with each byte, so a trickle could last for ever.
    long allowedMillis =
        Math.min(mostMillis, (long) timing.connectTimeout() + timing.readTimeout());
    CompletableFuture<Boolean> deadline =
        new CompletableFuture<Boolean>()
            .completeOnTimeout(true, allowedMillis, TimeUnit.MILLISECONDS);
    CompletableFuture<Void> watchdog = deadline.thenRunAsync(connection::disconnect);
    try {
      if (body != null) {
        connection.setDoOutput(true);
        connection.setRequestProperty("Content-Type", CONTENT_TYPE);
        try (OutputStream out = connection.getOutputStream()) {
          out.write(body.getBytes(UTF_8));
        }
      }
      int status = connection.getResponseCode();
      try (InputStream in =
          status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
        return new Answer(
            server.url(), status, in == null ? MissingNode.getInstance() : readJson(in, deadline));
      }
    } catch (IOException | RuntimeException e) {
      // A connection that is closed under its reader fails in arbitrary ways.
      if (deadline.isDone()) {
        throw new SocketTimeoutException("no complete answer within " + allowedMillis + " ms");
      }
      throw e;
    } finally {
      watchdog.cancel(false);
      deadline.cancel(false);
    }
  }

  private HttpURLConnection open(Server server, String path, long mostMillis) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection) URI.create(server.url() + path).toURL().openConnection();
    connection.setConnectTimeout((int) Math.min(mostMillis, timing.connectTimeout()));
    connection.setReadTimeout((int) Math.min(mostMillis, timing.readTimeout()));
    // A redirect could carry the credentials to another host.
    connection.setInstanceFollowRedirects(false);
    connection.setRequestProperty("Accept", CONTENT_TYPE + ", application/json");
    server.headers().forEach(connection::setRequestProperty);
    if (connection instanceof HttpsURLConnection secure) {
      if (socketFactory != null) {
        secure.setSSLSocketFactory(socketFactory);
      }
      if (!verifiesHostName) {
        secure.setHostnameVerifier((host, session) -> true);
      }
    }
    return connection;
  }

  private static JsonNode readJson(InputStream in, CompletableFuture<Boolean> deadline)
      throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    byte[] chunk = new byte[8192];
    for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
      body.write(chunk, 0, count);
      if (body.size() > RESPONSE_BYTES) {
        throw new IOException("the answer is larger than " + RESPONSE_BYTES + " bytes");
      }
      if (deadline.isDone()) {
        throw new SocketTimeoutException();
      }
    }
    try {
      return MAPPER.readTree(body.toByteArray());
    } catch (JsonProcessingException notJson) {
      return MissingNode.getInstance();
    }
  }
}
