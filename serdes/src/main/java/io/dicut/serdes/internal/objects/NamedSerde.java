package io.dicut.serdes.internal.objects;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.Text;
import io.dicut.serdes.internal.registry.RegistryException;
import io.dicut.serdes.internal.wire.RecordPart;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.net.http.HttpTimeoutException;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** A {@code Serde} or {@code Deserializer} that the user names by its class. */
public final class NamedSerde implements AutoCloseable {
  private static final int CAUSES_EXAMINED = 16;

  /** What a deserializer's registry client throws when the record is not at fault. */
  private static final List<Class<? extends Exception>> OUTAGES =
      List.of(
          RegistryException.class,
          RetriableException.class,
          AuthenticationException.class,
          AuthorizationException.class,
          SocketException.class,
          InterruptedIOException.class,
          UnknownHostException.class,
          HttpTimeoutException.class,
          SSLException.class);

  private final String name;
  private final String topic;
  private final Deserializer<?> deserializer;
  private final Runnable closer;

  public NamedSerde(String name, String topic, RecordPart part, Map<String, Object> properties) {
    this.name = Text.excerpt(name);
    this.topic = topic;
    String subject = "the " + part.label + " serde " + this.name;
    Class<?> type = load(name, subject);
    try {
      Object instance = type.getConstructor().newInstance();
      if (instance instanceof Serde<?> serde) {
        serde.configure(properties, part == RecordPart.KEY);
        deserializer = serde.deserializer();
        closer = serde::close;
      } else {
        deserializer = (Deserializer<?>) instance;
        deserializer.configure(properties, part == RecordPart.KEY);
        closer = deserializer::close;
      }
    } catch (NoSuchMethodException | InstantiationException | IllegalAccessException e) {
      throw new ConfigException(
          subject + " must be a public class with a public constructor that takes no arguments");
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      throw new ConfigException(
          subject + " cannot be set up: " + describe(e.getCause() == null ? e : e.getCause()));
    }
  }

  /** Loads without initialising, so that naming any other class runs none of its code. */
  private static Class<?> load(String name, String subject) {
    Class<?> type;
    try {
      type = Class.forName(name, false, Utils.getContextOrKafkaClassLoader());
    } catch (ClassNotFoundException e) {
      throw new ConfigException(subject + " is not on the class path");
    } catch (LinkageError e) {
      throw new ConfigException(subject + " cannot be loaded: " + describe(e));
    }
    if (!Serde.class.isAssignableFrom(type) && !Deserializer.class.isAssignableFrom(type)) {
      throw new ConfigException(subject + " is neither a Serde nor a Deserializer");
    }
    return type;
  }

  public @Nullable Object deserialize(byte[] bytes, Headers headers) {
    try {
      return deserializer.deserialize(topic, headers, bytes);
    } catch (RuntimeException | StackOverflowError e) {
      Throwable cause = e;
      for (int i = 0; i < CAUSES_EXAMINED && !isOutage(cause) && cause.getCause() != null; i++) {
        cause = cause.getCause();
      }
      if (isOutage(cause)) {
        throw new RegistryException(name + " cannot use its registry: " + describe(cause));
      }
      throw new BadRecordException(name + " failed: " + describe(cause));
    }
  }

  private static boolean isOutage(Throwable failure) {
    if (OUTAGES.stream().anyMatch(type -> type.isInstance(failure))) {
      return true;
    }
    // Confluent's exception is not on our class path, so it is matched by name. Its message ends
    // with the registry's error code.
    return failure.getClass().getSimpleName().equals("RestClientException")
        && !String.valueOf(failure.getMessage()).matches("(?s).*error code: 404\\d\\d");
  }

  private static String describe(Throwable failure) {
    String message = String.valueOf(failure.getMessage()).replaceAll("://[^/\\s]*@", "://");
    return failure.getClass().getSimpleName() + ": " + Text.excerpt(message);
  }

  @Override
  public void close() {
    closer.run();
  }
}
