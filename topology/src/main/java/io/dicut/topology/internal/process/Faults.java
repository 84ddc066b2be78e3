package io.dicut.topology.internal.process;

import io.dicut.serdes.internal.registry.RegistryException;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.jspecify.annotations.Nullable;

/** Turns what Kafka's clients throw into one line that names the cause and holds no secret. */
public final class Faults {
  private static final Pattern NOT_ALLOWED =
      Pattern.compile(
          "(?s)for configuration ([\\w.]+): .*system property '([\\w.]+\\.allowed\\.\\w+)'");
  private static final Pattern MISSING_CLASS =
      Pattern.compile(
          "(?:No LoginModule found for|Class(?= \\S+ (?:could not|cannot) be found)) ([\\w.$]+)");

  private Faults() {}

  public static DicutException explain(Throwable fault, Settings settings) {
    List<Throwable> chain = chain(fault);
    // Kafka quotes pieces of a JAAS line that it cannot parse, and they may be the password.
    if (chain.stream().anyMatch(Faults::isFromJaasParser)) {
      return new InvalidInputException(
          "sasl.jaas.config is missing or malformed; it has the form: <login module> required"
              + " username=\"...\" password=\"...\";");
    }
    for (Throwable link : chain) {
      DicutException known = recognise(link, settings);
      if (known != null) {
        return known;
      }
    }
    Throwable root = chain.get(chain.size() - 1);
    if (chain.stream()
        .anyMatch(link -> says(link).matches("Failed to (construct|create new) .*"))) {
      Throwable reason = chain.get(Math.max(0, chain.size() - 2));
      return new InvalidInputException(
          "cannot set up a Kafka client: " + says(reason) + " (" + root + ")", fault);
    }
    if (root instanceof ApiException) {
      return new DicutException("Kafka refused a request: " + says(root), fault);
    }
    return new DicutException("unexpected failure: " + root, fault);
  }

  /** Tells whether the fault may be transient, so that a new stream thread is worth trying. */
  public static boolean isTransient(Throwable fault) {
    return chain(fault).stream()
        .noneMatch(
            link ->
                link instanceof AuthenticationException
                    || link instanceof AuthorizationException
                    || link instanceof InvalidInputException
                    || link instanceof Error);
  }

  /** Streams may go on sending after a commit has timed out, which its producer then refuses. */
  public static boolean followsTimedOutCommit(Throwable fault) {
    return fault instanceof IllegalStateException
        && String.valueOf(fault.getMessage()).contains("timed out and must be retried");
  }

  public static DicutException interrupted(Throwable cause) {
    Thread.currentThread().interrupt();
    return new DicutException("interrupted", cause);
  }

  private static @Nullable DicutException recognise(Throwable fault, Settings settings) {
    Matcher notAllowed = NOT_ALLOWED.matcher(says(fault));
    Matcher missing = MISSING_CLASS.matcher(says(fault));
    String cluster = "Kafka at " + settings.find(Catalog.BOOTSTRAP_SERVER).orElse("(no address)");
    if (fault instanceof DicutException ours) {
      return ours;
    } else if (notAllowed.find()) {
      return new InvalidInputException(
          "Kafka's client opens the value of %s only if a system property lists it; set DICUT_OPTS=-D%s=<that value>"
              .formatted(notAllowed.group(1), notAllowed.group(2)),
          fault);
    } else if (missing.find()) {
      String name = missing.group(1);
      String jar =
          name.startsWith("software.amazon.msk.")
              ? "aws-msk-iam-auth-<version>-all.jar"
              : "its jar";
      return new InvalidInputException(
          "the class "
              + name
              + " is not on the class path; check its name, and add "
              + jar
              + " with DICUT_CLASSPATH",
          fault);
    } else if (fault instanceof RegistryException) {
      return new DicutException(says(fault), fault);
    } else if (fault instanceof ConfigException) {
      return new InvalidInputException(says(fault), fault);
    } else if (fault instanceof SslAuthenticationException) {
      List<Throwable> chain = chain(fault);
      String why = says(chain.get(chain.size() - 1));
      return new DicutException("the TLS handshake with " + cluster + " failed: " + why, fault);
    } else if (fault instanceof AuthenticationException) {
      return new DicutException(cluster + " refused the login: " + says(fault), fault);
    } else if (fault instanceof AuthorizationException) {
      return new DicutException(
          cluster + " denied access; docs/clusters.md lists the ACLs needed: " + says(fault),
          fault);
    } else if (fault instanceof TimeoutException) {
      return new DicutException(
          "cannot reach a broker of "
              + cluster
              + "; check the address, and security.protocol if the cluster uses TLS or SASL ("
              + says(fault)
              + ")",
          fault);
    } else if (fault instanceof MissingSourceTopicException
        || fault instanceof UnknownTopicOrPartitionException) {
      return new DicutException("a topic that the run needs is missing: " + says(fault), fault);
    } else if (fault instanceof InterruptException || fault instanceof InterruptedException) {
      return new DicutException("interrupted", fault);
    } else if (fault instanceof OutOfMemoryError) {
      return new DicutException(
          "out of memory; lower --budget or raise the heap, as in DICUT_OPTS=-Xmx2g", fault);
    }
    return null;
  }

  private static boolean isFromJaasParser(Throwable fault) {
    return Arrays.stream(fault.getStackTrace())
        .anyMatch(frame -> frame.getClassName().matches(".*\\.Jaas(Config|Context)"));
  }

  private static String says(Throwable fault) {
    return fault.getMessage() == null ? fault.getClass().getSimpleName() : fault.getMessage();
  }

  /** Returns a fault and its causes, outermost first. */
  public static List<Throwable> chain(Throwable fault) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable link = fault; link != null && !chain.contains(link); link = link.getCause()) {
      chain.add(link);
    }
    return chain;
  }
}
