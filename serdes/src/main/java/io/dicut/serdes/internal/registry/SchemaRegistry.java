package io.dicut.serdes.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.Text;
import io.dicut.serdes.internal.registry.RegistryClient.Answer;
import io.dicut.serdes.internal.wire.SchemaId;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** A caching client for the Avro schemas of a registry that speaks Confluent's API. Thread-safe. */
public final class SchemaRegistry {
  private static final int KEPT_SCHEMAS = 4096;
  private static final int MOST_REFERENCES = 100;

  /** A schema may yet be imported under an unknown id, so a refusal is not kept for ever. */
  private static final long REFUSAL_NANOS = Duration.ofMinutes(5).toNanos();

  private record Refusal(String cause, long atNanos) {}

  private final RegistryClient client;
  private final boolean autoRegister;
  private final LongSupplier nanoClock;
  private final Map<SchemaId, Schema> schemas = new ConcurrentHashMap<>();
  private final Map<SchemaId, Refusal> refusals = new ConcurrentHashMap<>();

  SchemaRegistry(Map<String, Object> properties, LongSupplier nanoClock) {
    RegistrySettings settings = new RegistrySettings(properties);
    client = new RegistryClient(settings);
    autoRegister = settings.autoRegister();
    this.nanoClock = nanoClock;
  }

  /**
   * Creates a client from Confluent's properties, without contacting the registry.
   *
   * @throws ConfigException if a setting is unusable
   */
  public static SchemaRegistry create(Map<String, Object> properties) {
    return new SchemaRegistry(properties, System::nanoTime);
  }

  /** Whether a property is meant for the registry's client, not for Kafka's. */
  public static boolean isProperty(String key) {
    return RegistrySettings.isProperty(key);
  }

  public static Schema writerSchema(@Nullable SchemaRegistry registry, SchemaId id) {
    if (registry == null) {
      throw new BadRecordException(
          "the data looks like Avro in Confluent's framing, with "
              + id
              + "; pass --schema-registry-url");
    }
    return registry.schema(id);
  }

  /**
   * The schema with its references resolved.
   *
   * @throws BadRecordException if the registry knows no such schema, or it is not plain Avro
   */
  Schema schema(SchemaId id) {
    Schema cached = schemas.get(id);
    if (cached != null) {
      return cached;
    }
    Refusal refusal = refusals.get(id);
    if (refusal != null && nanoClock.getAsLong() - refusal.atNanos() < REFUSAL_NANOS) {
      throw new BadRecordException(refusal.cause());
    }
    try {
      Schema.Parser parser =
          new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
      Schema schema = fetch(id.path(), id.toString(), parser, new HashSet<>());
      keep(schemas, id, schema);
      return schema;
    } catch (BadRecordException e) {
      keep(refusals, id, new Refusal(String.valueOf(e.getMessage()), nanoClock.getAsLong()));
      throw e;
    }
  }

  private static <V> void keep(Map<SchemaId, V> cache, SchemaId id, V value) {
    if (cache.size() >= KEPT_SCHEMAS) {
      cache.clear();
    }
    cache.put(id, value);
  }

  /** Parses the references first, depth first, so that the parser knows their names. */
  private Schema fetch(String path, String label, Schema.Parser parser, Set<String> visited) {
    Answer answer = client.send(path, null);
    if (answer.isNotFound()) {
      throw new BadRecordException("the schema registry does not know " + label);
    }
    JsonNode body = answer.body();
    if (!answer.isSuccess() || !body.path("schema").isTextual()) {
      throw answer.unexpected("fetch " + label);
    }
    checkPlainAvro(body, label);
    for (JsonNode reference : body.path("references")) {
      String subject = reference.path("subject").asText();
      int version = reference.path("version").asInt();
      String referencePath = subjectPath(subject) + "/versions/" + version + "?deleted=true";
      if (visited.add(referencePath)) {
        if (visited.size() > MOST_REFERENCES) {
          throw new BadRecordException(
              "the schema has more than " + MOST_REFERENCES + " references");
        }
        fetch(
            referencePath,
            "version " + version + " of the referenced subject '" + Text.excerpt(subject) + "'",
            parser,
            visited);
      }
    }
    try {
      return parser.parse(body.path("schema").textValue());
    } catch (RuntimeException | StackOverflowError e) {
      throw new BadRecordException(
          label + " is not a valid Avro schema: " + Text.excerpt(e.getMessage()));
    }
  }

  private static void checkPlainAvro(JsonNode body, String label) {
    String type = body.path("schemaType").asText("AVRO");
    if (!type.equals("AVRO")) {
      throw new BadRecordException(
          label
              + " is of the type "
              + Text.excerpt(type)
              + ", not AVRO; name a serde class that reads it");
    }
    for (String phase : List.of("domainRules", "encodingRules")) {
      for (JsonNode rule : body.path("ruleSet").path(phase)) {
        if (!rule.path("kind").asText().equals("CONDITION") && !rule.path("disabled").asBoolean()) {
          throw new BadRecordException(
              label
                  + " has the rule '"
                  + Text.excerpt(rule.path("name").asText())
                  + "' ("
                  + Text.excerpt(rule.path("type").asText())
                  + "), which transforms the data; name a serde class that applies it");
        }
      }
    }
  }

  /** Registers the schema under the subject, or only looks it up if registering is turned off. */
  public SchemaId.Numbered idOf(String subject, Schema schema) {
    String request =
        JsonNodeFactory.instance.objectNode().put("schema", schema.toString()).toString();
    Answer answer = client.send(subjectPath(subject) + (autoRegister ? "/versions" : ""), request);
    String what =
        "the schema " + schema.getFullName() + " under the subject '" + Text.excerpt(subject) + "'";
    if (answer.isNotFound() && !autoRegister) {
      throw new RegistryException(
          "the schema registry lacks " + what + ", and auto.register.schemas is false");
    }
    if (!answer.isSuccess() || !answer.body().path("id").isInt()) {
      throw answer.unexpected((autoRegister ? "register " : "look up ") + what);
    }
    return new SchemaId.Numbered(answer.body().path("id").intValue());
  }

  private static String subjectPath(String subject) {
    return "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20");
  }
}
