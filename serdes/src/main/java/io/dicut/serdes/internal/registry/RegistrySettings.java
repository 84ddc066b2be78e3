package io.dicut.serdes.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.text.Text;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** The registry client's settings, under Confluent's names. No message repeats a secret. */
public final class RegistrySettings {
  private static final String PREFIX = "schema.registry.";
  private static final String AUTO_REGISTER = "auto.register.schemas";
  private static final String MAX_RETRIES = "max.retries";
  private static final String RETRY_WAIT = "retries.wait.ms";
  private static final String MAX_RETRY_WAIT = "retries.max.wait.ms";
  private static final String CONNECT_TIMEOUT = "http.connect.timeout.ms";
  private static final String READ_TIMEOUT = "http.read.timeout.ms";
  private static final String USER_INFO = "basic.auth.user.info";
  private static final String TOKEN = "bearer.auth.token";
  private static final Set<String> PLAIN_NAMES =
      Set.of(AUTO_REGISTER, MAX_RETRIES, RETRY_WAIT, MAX_RETRY_WAIT, CONNECT_TIMEOUT, READ_TIMEOUT);

  /** One registry: its URL without credentials, and the headers that carry them. */
  record Server(String url, Map<String, String> headers) {
    @Override
    public String toString() {
      return url;
    }
  }

  /** How often to retry, and how long to wait, in milliseconds. */
  record Timing(int retries, int firstWait, int longestWait, int connectTimeout, int readTimeout) {}

  private final Map<String, Object> properties;

  RegistrySettings(Map<String, Object> properties) {
    this.properties = properties;
  }

  static boolean isProperty(String key) {
    return key.startsWith(PREFIX)
        || key.startsWith("basic.auth.")
        || key.startsWith("bearer.auth.")
        || PLAIN_NAMES.contains(key);
  }

  /** Every setting may also be written after {@code schema.registry.}; blank means not set. */
  private String text(String name) {
    Object value =
        properties.getOrDefault(
            PREFIX + name, name.equals("url") ? "" : properties.getOrDefault(name, ""));
    if (value instanceof Collection<?> items) {
      return items.stream().map(String::valueOf).collect(Collectors.joining(","));
    }
    return (value instanceof Password secret ? secret.value() : Objects.toString(value, ""))
        .strip();
  }

  private int number(String name, int fallback, int least) {
    String text = text(name);
    int number =
        text.isEmpty() ? fallback : (Integer) ConfigDef.parseType(name, text, ConfigDef.Type.INT);
    ConfigDef.Range.atLeast(least).ensureValid(name, number);
    return number;
  }

  /**
   * Returns the subject prefix for {@code schema.registry.context}, or empty text if that is not
   * set.
   */
  String contextPrefix() {
    String context =
        Objects.toString(properties.get(PREFIX + "context"), "")
            .strip()
            .replaceAll("^:?\\.?|:$", "");
    if (!context.matches("[\\w.-]*")) {
      throw new ConfigException(
          PREFIX + "context must be the name of a context, such as .payments");
    }
    return context.isEmpty() ? "" : ":." + context + ":";
  }

  boolean autoRegister() {
    String text = text(AUTO_REGISTER);
    return text.isEmpty()
        || (Boolean) ConfigDef.parseType(AUTO_REGISTER, text, ConfigDef.Type.BOOLEAN);
  }

  Timing timing() {
    return new Timing(
        number(MAX_RETRIES, 3, 0),
        number(RETRY_WAIT, 500, 0),
        number(MAX_RETRY_WAIT, 20_000, 0),
        number(CONNECT_TIMEOUT, 5_000, 1),
        number(READ_TIMEOUT, 5_000, 1));
  }

  List<Server> servers() {
    List<Server> servers =
        Arrays.stream(text("url").split(",", -1))
            .map(String::strip)
            .filter(url -> !url.isEmpty())
            .map(this::server)
            .toList();
    if (servers.isEmpty()) {
      throw new ConfigException("schema.registry.url is not set");
    }
    return servers;
  }

  private Server server(String url) {
    // The URL may hold a password, so it is not quoted.
    ConfigException unusable =
        new ConfigException(
            "schema.registry.url must be a comma-separated list of http:// or https:// URLs without queries, with special characters in a password percent-encoded");
    try {
      URI uri = new URI(url);
      String scheme = String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT);
      // Not getHost(), which refuses the underscores that container names often have.
      String authority = Objects.toString(uri.getRawAuthority(), "");
      int at = authority.lastIndexOf('@');
      String host = authority.substring(at + 1);
      Matcher address = Pattern.compile("(?:[\\w.-]+|\\[.+])(?::(\\d{1,5}))?").matcher(host);
      if (!scheme.matches("https?")
          || !address.matches()
          || (address.group(1) != null && Integer.parseInt(address.group(1)) > 0xFFFF)
          || uri.getRawQuery() != null
          || uri.getRawFragment() != null
          || uri.getRawPath().contains("@")) {
        throw unusable;
      }
      String userInfo =
          at < 0 ? "" : URLDecoder.decode(authority.substring(0, at).replace("+", "%2B"), UTF_8);
      return new Server(
          scheme + "://" + host + uri.getRawPath().replaceFirst("/+$", ""), headers(userInfo));
    } catch (URISyntaxException e) {
      throw unusable;
    }
  }

  private Map<String, String> headers(String urlUserInfo) {
    String userInfo = userInfo(urlUserInfo);
    String token = text(TOKEN);
    String tokenSource = text("bearer.auth.credentials.source");
    if (!tokenSource.isEmpty() && (!tokenSource.equals("STATIC_TOKEN") || token.isEmpty())) {
      throw new ConfigException(
          "bearer.auth.credentials.source must be STATIC_TOKEN, with the token in " + TOKEN);
    }
    if (!userInfo.isEmpty() && !token.isEmpty()) {
      throw new ConfigException(
          "the schema registry has both basic and bearer credentials; give only one kind");
    }
    Map<String, String> headers = new HashMap<>();
    if (!userInfo.isEmpty()) {
      headers.put(
          "Authorization", "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8)));
    }
    putHeader(headers, "Authorization", "Bearer ", TOKEN);
    putHeader(headers, "target-sr-cluster", "", "bearer.auth.logical.cluster");
    putHeader(headers, "Confluent-Identity-Pool-Id", "", "bearer.auth.identity.pool.id");
    return Map.copyOf(headers);
  }

  private void putHeader(
      Map<String, String> headers, String header, String scheme, String setting) {
    String value = text(setting);
    // The JDK would refuse such a header too, but would quote it.
    if (!value.matches("[!-~]*")) {
      throw new ConfigException(setting + " may hold only visible ASCII characters");
    }
    if (!value.isEmpty()) {
      headers.put(header, scheme + value);
    }
  }

  private String userInfo(String fromUrl) {
    String given = text(USER_INFO);
    return switch (text("basic.auth.credentials.source")) {
      case "" -> given.isEmpty() ? fromUrl : given;
      case "URL" -> fromUrl;
      case "USER_INFO" -> {
        if (!given.contains(":")) {
          throw new ConfigException(USER_INFO + " must be set to user:password");
        }
        yield given;
      }
      default ->
          throw new ConfigException("basic.auth.credentials.source must be URL or USER_INFO");
    };
  }

  boolean verifiesHostName() {
    String name = PREFIX + SslConfigs.SSL_ENDPOINT_IDENTIFICATION_ALGORITHM_CONFIG;
    return !"".equals(properties.get(name));
  }

  /**
   * Returns the TLS socket factory, or null if no TLS setting is given. Kafka's code builds it, so
   * key stores and PEM text work as they do for brokers.
   */
  @Nullable SSLSocketFactory socketFactory() {
    Map<String, Object> tls = new HashMap<>();
    properties.forEach(
        (key, value) -> {
          if (key.startsWith(PREFIX + "ssl.")) {
            tls.put(key.substring(PREFIX.length()), value);
          }
        });
    if (tls.isEmpty()) {
      return null;
    }
    try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
      factory.configure(new ConfigDef().withClientSslSupport().parse(tls));
      return factory.sslContext().getSocketFactory();
    } catch (KafkaException e) {
      throw new ConfigException(
          "the schema.registry.ssl settings are unusable: " + Text.excerpt(e.getMessage()));
    }
  }
}
