package io.dicut.serdes.internal.registry;

import static io.dicut.serdes.internal.Records.decoder;
import static io.dicut.serdes.internal.Records.framed;
import static io.dicut.serdes.internal.Records.outcome;
import static io.dicut.serdes.internal.Records.row;
import static io.dicut.serdes.internal.registry.MockRegistry.answer;
import static io.dicut.serdes.internal.registry.MockRegistry.schema;
import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.serdes.internal.Records;
import io.dicut.serdes.internal.edges.EdgeDecoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class LaggingRegistryTest {
  private static final Schema PAIR = Records.pairOf("'long'", "'string'");
  private static final String FETCH = "GET /schemas/ids/1";

  private final MockRegistry mock = new MockRegistry();
  private final MockRegistry other = new MockRegistry();
  private final AtomicLong millis = new AtomicLong();
  private final Map<String, Object> properties =
      new HashMap<>(Map.of("schema.registry.url", mock.url()));

  @AfterEach
  void stop() {
    mock.close();
    other.close();
  }

  private EdgeDecoder newDecoder() {
    return decoder(
        new SchemaRegistry(
            properties, new Lookup.Time(() -> millis.get() * 1_000_000, millis::addAndGet)));
  }

  private static String read(EdgeDecoder decoder, int id) {
    return outcome(decoder, framed(id, row(PAIR, 7L, "b")));
  }

  private MockRegistry.Handler from(long atMillis, MockRegistry.Handler known) {
    return exchange ->
        (millis.get() < atMillis ? answer(404, "{'error_code':40403}") : known).handle(exchange);
  }

  @Test
  void aSchemaThatArrivesLateIsWaitedFor() {
    mock.on(FETCH, from(2_000, schema(PAIR, "")));
    assertThat(read(newDecoder(), 1)).isEqualTo("7>b");
  }

  @Test
  void aSchemaAndItsReferencesShareTheWaits() {
    String reference = "GET /subjects/s/versions/1?deleted=true";
    mock.on(FETCH, from(500, schema(PAIR, ",'references':[{'subject':'s','version':1}]")))
        .on(reference, from(1_000, schema("{'type':'fixed','name':'F','size':1}", "")));
    assertThat(read(newDecoder(), 1)).isEqualTo("7>b");

    millis.set(0);
    mock.on(reference, answer(404, "{'error_code':40401}"));
    assertThat(read(newDecoder(), 1)).contains("does not know version 1");
    assertThat(millis).hasValue(3_100);
  }

  @Test
  void theOtherUrlsAreAskedBeforeAnyWait() {
    other.on(FETCH, schema(PAIR, ""));
    properties.put("schema.registry.url", mock.url() + "," + other.url());
    assertThat(read(newDecoder(), 1)).isEqualTo("7>b");
    assertThat(millis).hasValue(0);
  }

  @Test
  void aSchemaUnderAnotherSubjectOfItsContextCostsNoWait() {
    mock.on(FETCH + "?subject=%3A.us%3A", schema(PAIR, ""));
    properties.put("schema.registry.context", ".us");
    assertThat(read(newDecoder(), 1)).isEqualTo("7>b");
    assertThat(millis).hasValue(0);
  }

  @Test
  void garbageIdsCostUnderFourSecondsInAllAndPatienceReturns() {
    EdgeDecoder decoder = newDecoder();
    for (int id = 2; id < 30; id++) {
      assertThat(read(decoder, id)).endsWith("does not know schema id " + id);
    }
    assertThat(millis.get()).isBetween(3_000L, 4_000L);

    mock.on(FETCH, from(millis.addAndGet(60_000) + 2_000, schema(PAIR, "")));
    assertThat(read(decoder, 1)).isEqualTo("7>b");
  }

  @Test
  void aKeyThatOnlyLooksFramedCostsNoWait() {
    mock.on(FETCH, schema(PAIR, ""));
    EdgeDecoder decoder = newDecoder();
    read(decoder, 1);
    assertThat(decoder.keyNamesVertex(new byte[] {0, 0, 0, 1, 2, 3, 4, 5}, Records.NO_HEADERS))
        .isFalse();
    assertThat(millis).hasValue(0);
  }

  @Test
  void aRefusalLastsASecondAndThenDoublesUpToFiveMinutes() {
    EdgeDecoder decoder = newDecoder();
    read(decoder, 1);
    List<Integer> lives = new ArrayList<>();
    for (int seconds = 1; lives.size() < 11; seconds++) {
      mock.requests.clear();
      millis.addAndGet(1_000);
      assertThat(read(decoder, 1)).contains("does not know");
      if (!mock.requests.isEmpty()) {
        assertThat(mock.requests).hasSize(1);
        lives.add(seconds);
        seconds = 0;
      }
    }
    assertThat(lives).containsExactly(1, 2, 4, 8, 16, 32, 64, 128, 256, 300, 300);

    mock.on(FETCH, schema(PAIR, ""));
    millis.addAndGet(300_000);
    assertThat(read(decoder, 1)).isEqualTo("7>b");
  }

  @Test
  void aFrozenServerIsAskedOnceAndBriefly() {
    for (int id = 1; id < 10; id++) {
      other.on("GET /schemas/ids/" + id, exchange -> Thread.sleep(60_000));
    }
    properties.put("schema.registry.url", mock.url() + "," + other.url());
    properties.put("http.read.timeout.ms", 30_000);
    EdgeDecoder decoder = newDecoder();
    long start = System.nanoTime();
    for (int id = 1; id < 10; id++) {
      assertThat(read(decoder, id)).contains("does not know");
    }
    assertThat(Duration.ofNanos(System.nanoTime() - start)).isLessThan(Duration.ofSeconds(20));
    assertThat(other.requests)
        .extracting(MockRegistry.Request::line)
        .allMatch(line -> line.startsWith(FETCH));
  }
}
