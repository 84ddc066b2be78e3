package io.dicut.serdes.internal.registry;

import static io.dicut.serdes.internal.Records.decoder;
import static io.dicut.serdes.internal.Records.framed;
import static io.dicut.serdes.internal.Records.outcome;
import static io.dicut.serdes.internal.Records.row;
import static io.dicut.serdes.internal.registry.MockRegistry.answer;
import static io.dicut.serdes.internal.registry.MockRegistry.schema;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import io.dicut.serdes.internal.Records;
import io.dicut.serdes.internal.edges.EdgeDecoder;
import io.dicut.serdes.internal.edges.Format;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class SchemaRegistryTest {
  private static final Schema PAIR = Records.pairOf("'long'", "'string'");
  private static final byte[] EDGE = framed(1, row(PAIR, 7L, "b"));
  private static final String FETCH = "GET /schemas/ids/1";

  private final MockRegistry mock = new MockRegistry().on(FETCH, schema(PAIR, ""));

  @AfterEach
  void stop() {
    mock.close();
  }

  private String read(String... settings) {
    return outcome(decoder(mock.client(settings)), EDGE);
  }

  @Test
  void fetchesEachSchemaOnceForAllDecoders() {
    SchemaRegistry registry = mock.client();
    Schema swapped = Records.pairOf("'string'", "'long'");
    IntStream.range(2, 10)
        .forEach(id -> mock.on("GET /schemas/ids/" + id, schema(id % 2 == 0 ? swapped : PAIR, "")));
    for (EdgeDecoder decoder : List.of(decoder(registry), decoder(registry))) {
      for (int i = 0; i < 27; i++) {
        int id = 1 + i % 9;
        assertThat(
                outcome(
                    decoder, framed(id, id % 2 == 0 ? row(swapped, "7", 8L) : row(PAIR, 7L, "8"))))
            .isEqualTo("7>8");
      }
    }
    assertThat(mock.requests).hasSize(9);
  }

  @Test
  void readsGuidsAndIdsInHeaders() {
    mock.on("GET /schemas/guids/" + new UUID(5, 6), schema(PAIR, ",'schemaType':'AVRO'"));
    byte[] guid = ByteBuffer.allocate(17).put((byte) 1).putLong(5).putLong(6).array();
    byte[] body = Records.body(PAIR, row(PAIR, 0L, "b"));
    EdgeDecoder decoder = decoder(mock.client());

    assertThat(outcome(decoder, Records.join(guid, body))).isEqualTo("0>b");
    for (byte[] id : List.of(guid, Records.idPrefix(1))) {
      assertThat(outcome(decoder, null, body, new RecordHeaders().add("__value_schema_id", id)))
          .isEqualTo("0>b");
      assertThat(outcome(decoder, body, null, new RecordHeaders().add("__key_schema_id", id)))
          .isEqualTo("delete 0>b");
    }
    assertThat(
            outcome(decoder, null, body, new RecordHeaders().add("__value_schema_id", new byte[0])))
        .contains("header");
  }

  @Test
  void tellsAFramedKeyThatIsJustAVertex() {
    mock.on("GET /schemas/ids/2", schema("'long'", "")).on("GET /schemas/ids/3", answer(503, ""));
    EdgeDecoder decoder = decoder(mock.client());
    outcome(decoder, EDGE);
    assertThat(
            decoder.keyNamesVertex(
                Records.join(Records.idPrefix(2), new byte[] {14}), Records.NO_HEADERS))
        .isTrue();
    assertThat(decoder.keyNamesVertex(EDGE, Records.NO_HEADERS)).isFalse();
    assertThat(decoder.keyNamesVertex(Records.idPrefix(3), Records.NO_HEADERS)).isFalse();
  }

  @Test
  void resolvesSharedReferencesDepthFirst() {
    String id = "{'subject':'shared/id x','version':1}";
    mock.on(
            "GET /subjects/shared%2Fid%20x/versions/1?deleted=true",
            schema("{'type':'enum','name':'Id','symbols':['A','B']}", ""))
        .on(
            "GET /subjects/note/versions/2?deleted=true",
            schema(
                "{'type':'record','name':'Note','fields':[{'name':'by','type':'Id'}]}",
                ",'references':[" + id + "]"))
        .on(
            FETCH,
            schema(
                "{'type':'record','name':'L','fields':[{'name':'n','type':'Note'},{'name':'src','type':'Id'},{'name':'dst','type':'Id'}]}",
                ",'references':[{'subject':'note','version':2}," + id + "]"));

    assertThat(
            outcome(
                decoder(mock.client()), Records.join(Records.idPrefix(1), new byte[] {0, 2, 0})))
        .isEqualTo("B>A");
    assertThat(mock.requests)
        .filteredOn(request -> request.line().contains("/subjects/"))
        .hasSize(2);
  }

  @Test
  void circularReferencesEnd() {
    MockRegistry.Handler circle =
        schema("'Missing'", ",'references':[{'subject':'s','version':1}]");
    mock.on(FETCH, circle).on("GET /subjects/s/versions/1?deleted=true", circle);
    assertThat(read()).contains("not a valid Avro schema");
  }

  @Test
  void refusesOtherSchemaTypesAndTransformingRulesByName() {
    mock.on(FETCH, schema("message M {}", ",'schemaType':'THRIFT'"));
    assertThat(read()).contains("THRIFT", "serde");
    mock.on(
        FETCH,
        schema(
            PAIR,
            ",'ruleSet':{'domainRules':[{'name':'pii','kind':'TRANSFORM','type':'ENCRYPT'}]}"));
    assertThat(read()).contains("'pii'", "ENCRYPT");
    mock.on(
        FETCH, schema(PAIR, ",'ruleSet':{'domainRules':[{'name':'check','kind':'CONDITION'}]}"));
    assertThat(read()).isEqualTo("7>b");
  }

  @ParameterizedTest
  @CsvSource({
    "408,4", "429,4", "500,4", "502,4", "503,4", "504,4", "401,1", "403,1", "404,1", "302,1",
    "200,1"
  })
  void anOutageIsNoBadRecordAndIsNotRemembered(int status, int tries) {
    mock.on(FETCH, answer(status, "<html>"));
    EdgeDecoder decoder = decoder(mock.client());
    assertThatThrownBy(() -> outcome(decoder, EDGE))
        .isInstanceOf(RegistryException.class)
        .hasMessageContaining("HTTP " + status);
    assertThat(mock.requests).hasSize(tries);

    mock.on(FETCH, schema(PAIR, ""));
    assertThat(outcome(decoder, EDGE)).isEqualTo("7>b");
  }

  @Test
  void retriesAPassingFault() {
    mock.on(
        FETCH,
        exchange ->
            (mock.requests.size() < 3 ? answer(503, "") : schema(PAIR, "")).handle(exchange));
    assertThat(read()).isEqualTo("7>b");
  }

  @Test
  void failsOverToTheNextUrlAndStaysThere() {
    try (MockRegistry dropping = new MockRegistry().on(FETCH, HttpExchange::close)) {
      mock.on("GET /base/schemas/ids/1", schema(PAIR, ""));
      EdgeDecoder decoder =
          decoder(
              mock.client("schema.registry.url", dropping.url() + ", " + mock.url() + "/base/"));
      assertThat(outcome(decoder, EDGE)).isEqualTo("7>b");
      mock.on("GET /base/schemas/ids/2", schema(PAIR, ""));
      assertThat(outcome(decoder, framed(2, row(PAIR, 7L, "b")))).isEqualTo("7>b");
      assertThat(dropping.requests)
          .isNotEmpty()
          .allMatch(request -> request.line().startsWith(FETCH));
    }
  }

  @Test
  void boundsTheSizeAndTheTimeOfAnAnswer() {
    mock.on(FETCH, answer(200, " ".repeat(RegistryClient.RESPONSE_BYTES + 1)));
    assertThatThrownBy(() -> read("max.retries", "0"))
        .isInstanceOf(RegistryException.class)
        .hasMessageContaining("larger than");

    mock.on(
        FETCH,
        exchange -> {
          exchange.sendResponseHeaders(200, 0);
          while (true) {
            exchange.getResponseBody().write(' ');
            exchange.getResponseBody().flush();
            Thread.sleep(10);
          }
        });
    assertThatThrownBy(
            () ->
                read(
                    "max.retries",
                    "0",
                    "http.read.timeout.ms",
                    "300",
                    "http.connect.timeout.ms",
                    "200"))
        .isInstanceOf(RegistryException.class)
        .hasMessageContaining("SocketTimeoutException");
  }

  @Test
  void sendsBasicAndBearerCredentials() {
    read("schema.registry.url", mock.url().replace("://", "://me:p%40+s@"));
    read(
        "basic.auth.credentials.source",
        "USER_INFO",
        "schema.registry.basic.auth.user.info",
        "me:p@+s");
    read("bearer.auth.token", "t0ken");
    String basic = "Basic " + Base64.getEncoder().encodeToString("me:p@+s".getBytes(UTF_8));
    assertThat(mock.requests)
        .extracting(MockRegistry.Request::authorization)
        .containsExactly(basic, basic, "Bearer t0ken");
  }

  @Test
  void neverRepeatsASecret() {
    mock.on(FETCH, answer(401, "{'message':'hunter2 is wrong'}"));
    List<List<String>> faults =
        List.of(
            List.of("schema.registry.url", mock.url().replace("://", "://me:hunter2@")),
            List.of("schema.registry.url", mock.url().replace("://", "://me:hunter2 x@")),
            List.of("schema.registry.url", mock.url().replace("http://", "me:hunter2@")),
            List.of("bearer.auth.token", "hunter2\nx"),
            List.of("basic.auth.credentials.source", "hunter2"),
            List.of(
                "basic.auth.credentials.source", "USER_INFO", "basic.auth.user.info", "hunter2"),
            List.of(
                "schema.registry.ssl.keystore.location",
                "no-such-store",
                "schema.registry.ssl.keystore.password",
                "hunter2"));
    for (List<String> settings : faults) {
      assertThatThrownBy(() -> read(settings.toArray(String[]::new)))
          .isInstanceOfAny(ConfigException.class, RegistryException.class)
          .hasMessageNotContaining("hunter2")
          .hasNoCause();
    }
  }

  @Test
  void tellsItsPropertiesFromKafkas() {
    assertThat(
            List.of(
                "schema.registry.ssl.truststore.location",
                "basic.auth.user.info",
                "bearer.auth.token",
                "auto.register.schemas"))
        .allMatch(SchemaRegistry::isProperty);
    assertThat(List.of("ssl.truststore.location", "retries", "sasl.mechanism"))
        .noneMatch(SchemaRegistry::isProperty);
  }

  @Test
  void anIdMeansTheSchemaOfItsSubjectsContextAndSoDoItsReferences() {
    String link =
        "{'type':'record','name':'L','fields':[{'name':'dst','type':'Id'},{'name':'src','type':'Id'}]}";
    byte[] value = Records.join(Records.idPrefix(1), new byte[] {0, 2});
    mock.on(
            FETCH + "?subject=edges-value",
            schema(link, ",'references':[{'subject':'id','version':1}]"))
        .on(
            FETCH + "/versions?subject=edges-value",
            answer(200, "[{'subject':':.eu:edges-value','version':1}]"))
        .on(
            "GET /subjects/id/versions/1?deleted=true",
            schema("{'type':'enum','name':'Id','symbols':['X','Y']}", ""))
        .on(
            "GET /subjects/%3A.eu%3Aid/versions/1?deleted=true",
            schema("{'type':'enum','name':'Id','symbols':['A','B']}", ""))
        .on(FETCH + "?subject=%3A.us%3Aedges-value", schema(Records.pairOf("'int'", "'int'"), ""));

    assertThat(outcome(decoder(mock.client()), value)).isEqualTo("B>A");
    assertThat(outcome(decoder(mock.client("schema.registry.context", ".us")), value))
        .isEqualTo("0>1");
  }

  @Test
  void anIdIsFoundUnderAnySubjectOfItsContextButInNoOtherContext() {
    byte[] value = Records.join(Records.idPrefix(1), new byte[] {0, 2});
    mock.on(FETCH, answer(404, "{'error_code':40403}"))
        .on(FETCH + "?subject=%3A.us%3A", schema(Records.pairOf("'int'", "'int'"), ""));

    assertThat(outcome(decoder(mock.client("schema.registry.context", ".us")), value))
        .isEqualTo("0>1");
    assertThat(outcome(decoder(mock.client("schema.registry.context", ".eu")), value))
        .contains("does not know schema id 1");
    assertThat(mock.requests).allMatch(request -> request.line().contains("?subject=%3A."));
  }

  @Test
  void readsJsonSchemaInValuesAndKeysWithOrWithoutARegistry() {
    mock.on(
        FETCH,
        schema("{}", ",'schemaType':'JSON','references':[{'subject':'unused','version':1}]"));
    byte[] framed = Records.join(Records.idPrefix(1), Records.bytes("{'src':7,'dst':'b'}"));
    for (EdgeDecoder decoder : List.of(decoder(mock.client()), decoder(Format.JSON))) {
      assertThat(outcome(decoder, framed)).isEqualTo("7>b");
      assertThat(outcome(decoder, framed, null, Records.NO_HEADERS)).isEqualTo("delete 7>b");
    }
  }

  @Test
  void anEightByteIdIsNamedAsSuch() {
    byte[] wide =
        Records.join(
            ByteBuffer.allocate(9).put((byte) 0).putLong(12).array(),
            Records.body(PAIR, row(PAIR, 7L, "b")));
    assertThat(outcome(decoder(mock.client()), wide)).contains("8-byte schema id (12)", "Apicurio");
    assertThat(outcome(decoder(Format.AUTO), wide)).contains("8-byte schema id (12)");
    assertThat(mock.requests).isEmpty();
  }
}
