package io.dicut.serdes.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.Text;
import io.dicut.serdes.internal.registry.RegistryClient.Answer;
import io.dicut.serdes.internal.wire.SchemaId;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** A caching client for a registry that speaks Confluent's API. Thread-safe. */
public final class SchemaRegistry {
  private static final int KEPT_SCHEMAS = 4096;
  private static final int MOST_REFERENCES = 100;

  /** An id means a schema only within the context of a subject. */
  private record Wanted(SchemaId id, String subject) {}

  private final RegistryClient client;
  private final boolean autoRegister;
  private final Lookup.Time time;
  private final String contextPrefix;
  private final Map<Wanted, RegisteredSchema> schemas;
  private final Refusals<Wanted> refusals;
  // Null if this is that view.
  private final @Nullable SchemaRegistry withoutWaits;

  SchemaRegistry(Map<String, Object> properties, Lookup.Time time) {
    RegistrySettings settings = new RegistrySettings(properties);
    client = new RegistryClient(settings);
    autoRegister = settings.autoRegister();
    contextPrefix = settings.contextPrefix();
    this.time = time;
    schemas = new ConcurrentHashMap<>();
    refusals = new Refusals<>(time.nanos());
    withoutWaits = new SchemaRegistry(this);
  }

  private SchemaRegistry(SchemaRegistry patient) {
    client = patient.client;
    autoRegister = patient.autoRegister;
    contextPrefix = patient.contextPrefix;
    time = patient.time;
    schemas = patient.schemas;
    refusals = new Refusals<>(time.nanos());
    withoutWaits = null;
  }

  /**
   * Creates a client from Confluent's properties, without contacting the registry.
   *
   * @throws ConfigException if a setting is unusable
   */
  public static SchemaRegistry create(Map<String, Object> properties) {
    return new SchemaRegistry(properties, Lookup.Time.REAL);
  }

  /** Returns a view that never waits for an unknown id, for bytes that may hold no id at all. */
  public SchemaRegistry withoutWaits() {
    return withoutWaits == null ? this : withoutWaits;
  }

  /** Whether a property is meant for the registry's client, not for Kafka's. */
  public static boolean isProperty(String key) {
    return RegistrySettings.isProperty(key);
  }

  public static RegisteredSchema writerSchema(
      @Nullable SchemaRegistry registry, SchemaId id, String subject) {
    if (registry == null) {
      throw BadRecordException.ofLayout(
          "the data looks like Avro or Protobuf in Confluent's framing, with "
              + id
              + "; pass --schema-registry-url");
    }
    return registry.schema(new Wanted(id, registry.contextPrefix + subject));
  }

  /**
   * The schema with its references resolved.
   *
   * @throws BadRecordException if the registry knows no such schema, or it transforms the data
   */
  private RegisteredSchema schema(Wanted wanted) {
    RegisteredSchema cached = schemas.get(wanted);
    if (cached != null) {
      return cached;
    }
    refusals.check(wanted);
    // No registry gives out the id 0, with which a small binary number seems to start.
    boolean mayAppear = withoutWaits != null && !wanted.id.equals(new SchemaId.Numbered(0));
    try {
      RegisteredSchema schema =
          load(wanted, new Lookup(client, time, mayAppear ? refusals.waitsFor(wanted) : 0));
      if (schemas.size() >= KEPT_SCHEMAS) {
        schemas.clear();
      }
      schemas.put(wanted, schema);
      return schema;
    } catch (BadRecordException e) {
      refusals.add(wanted, e);
      throw e;
    }
  }

  private List<String> queries(Wanted wanted) {
    if (!(wanted.id instanceof SchemaId.Numbered)) {
      return List.of("");
    }
    // Without a subject, a registry looks for a number in its default context alone.
    String bySubject = "?subject=" + encode(wanted.subject);
    // Producers may name their subjects after the record, not the topic. The bare context stands
    // for all of its subjects.
    return contextPrefix.isEmpty()
        ? List.of(bySubject)
        : List.of(bySubject, "?subject=" + encode(contextPrefix));
  }

  private RegisteredSchema load(Wanted wanted, Lookup lookup) {
    String label = wanted.id.toString();
    List<String> queries = queries(wanted);
    Lookup.Reply reply = lookup.get(queries.stream().map(wanted.id.path()::concat).toList());
    String query = queries.get(reply.path());
    JsonNode body = schemaIn(reply.answer(), label);
    String name = body.path("schemaType").asText("AVRO");
    RegisteredSchema.Type type =
        Stream.of(RegisteredSchema.Type.values())
            .filter(known -> known.name().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    BadRecordException.ofLayout(
                        label
                            + " is of the type "
                            + Text.excerpt(name)
                            + "; name a serde class that reads it"));
    List<String> texts = new ArrayList<>();
    // JSON is read by the names in the data, so what its schema refers to does not matter.
    if (type != RegisteredSchema.Type.JSON && !body.path("references").isEmpty()) {
      addReferences(lookup, body, contextOf(wanted, body, query), texts, new HashSet<>());
    }
    texts.add(body.path("schema").textValue());
    return new RegisteredSchema(label, type, texts);
  }

  /**
   * Finds the context in which the registry found a schema, since its references are relative to
   * that.
   */
  private String contextOf(Wanted wanted, JsonNode body, String query) {
    if (body.hasNonNull("subject") || !contextPrefix.isEmpty() || query.isEmpty()) {
      return contextOf(body.path("subject").asText(wanted.subject), "");
    }
    JsonNode versions = client.sendOptional(wanted.id.path() + "/versions" + query);
    return contextOf(versions.path(0).path("subject").asText(), "");
  }

  /** Returns the {@code :.context:} that a subject starts with, or else the given one. */
  private static String contextOf(String subject, String otherwise) {
    int end = subject.indexOf(':', 1);
    return subject.startsWith(":.") && end > 0 ? subject.substring(0, end + 1) : otherwise;
  }

  /**
   * Adds the texts of the referenced schemas, depth first, so that a parser meets each name before
   * it is used.
   */
  private void addReferences(
      Lookup lookup, JsonNode body, String context, List<String> texts, Set<String> visited) {
    for (JsonNode reference : body.path("references")) {
      String named = reference.path("subject").asText();
      String subject = contextOf(named, "").isEmpty() ? context + named : named;
      int version = reference.path("version").asInt();
      String path = subjectPath(subject) + "/versions/" + version + "?deleted=true";
      if (visited.add(path)) {
        if (visited.size() > MOST_REFERENCES) {
          throw new BadRecordException(
              "the schema has more than " + MOST_REFERENCES + " references");
        }
        JsonNode referenced =
            schemaIn(
                lookup.get(List.of(path)).answer(),
                "version "
                    + version
                    + " of the referenced subject '"
                    + Text.excerpt(subject)
                    + "'");
        addReferences(lookup, referenced, contextOf(subject, ""), texts, visited);
        texts.add(referenced.path("schema").textValue());
      }
    }
  }

  private static JsonNode schemaIn(Answer answer, String label) {
    if (answer.isNotFound()) {
      throw new BadRecordException("the schema registry does not know " + label);
    }
    JsonNode body = answer.body();
    if (!answer.isSuccess() || !body.path("schema").isTextual()) {
      throw answer.unexpected("fetch " + label);
    }
    refuseTransforms(body, label);
    return body;
  }

  private static void refuseTransforms(JsonNode body, String label) {
    for (String phase : List.of("domainRules", "encodingRules")) {
      for (JsonNode rule : body.path("ruleSet").path(phase)) {
        if (!rule.path("kind").asText().equals("CONDITION") && !rule.path("disabled").asBoolean()) {
          throw BadRecordException.ofLayout(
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
    Answer answer =
        client.send(
            subjectPath(contextPrefix + subject) + (autoRegister ? "/versions" : ""), request);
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
    return "/subjects/" + encode(subject);
  }

  private static String encode(String subject) {
    return URLEncoder.encode(subject, UTF_8).replace("+", "%20");
  }
}
