package io.dicut.serdes.internal.records;

import static io.dicut.serdes.internal.Records.NO_HEADERS;
import static io.dicut.serdes.internal.Records.bytes;
import static io.dicut.serdes.internal.registry.MockRegistry.answer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.avro.ControlMessage;
import io.dicut.avro.Edge;
import io.dicut.avro.RunResult;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.serdes.DicutSerdes;
import io.dicut.serdes.internal.RandomAvro;
import io.dicut.serdes.internal.Records;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.serdes.internal.json.PlainJson;
import io.dicut.serdes.internal.registry.MockRegistry;
import io.dicut.serdes.internal.registry.RegistryException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;

/** The codecs of the records that dicut itself writes. */
class OwnRecordsTest {
  private static final Edge EDGE = new Edge("a", "é");
  private static final AvroCodec<RunResult> RESULTS = AvroCodec.of(RunResult.class);
  private static final AvroCodec<ControlMessage> CONTROL = AvroCodec.of(ControlMessage.class);
  private static final RecordFormat<RunResult> JSON =
      RecordFormat.of(RunResult.class, "results", true, null);

  private static byte[] randomRecord(Schema schema, Random random) {
    return Records.singleObject((GenericRecord) new RandomAvro(random).datum(schema));
  }

  private static RunResult result() {
    return RunResult.newBuilder()
        .setRunId("r\n1")
        .setStatus("completed")
        .setEstimate(0.5)
        .setConstants(new TreeMap<>(Map.of("a", 1.0, "b", Double.NaN)).descendingMap())
        .setStartedAt(Instant.EPOCH)
        .setFinishedAt(Instant.ofEpochMilli(1500))
        .build();
  }

  @Property(seed = "1", tries = 200)
  void everyResultSurvivesAvroAndPlainJson(@ForAll long seed) {
    RunResult result = RESULTS.decode(randomRecord(RunResult.getClassSchema(), new Random(seed)));
    assertThat(RESULTS.decode(RESULTS.encode(result))).isEqualTo(result);
    assertThat(JSON.decode(JSON.encode(result), NO_HEADERS)).isEqualTo(result);
  }

  @Property(seed = "2", tries = 500)
  void damagedBytesAreABadRecordOrAWholeMessage(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] bytes = randomRecord(ControlMessage.getClassSchema(), random);
    ControlMessage message = CONTROL.decode(bytes);
    assertThat(CONTROL.decode(CONTROL.encode(message))).isEqualTo(message);

    for (Supplier<SpecificRecord> decoding :
        List.<Supplier<SpecificRecord>>of(
            () -> CONTROL.decode(Records.damaged(bytes, random)),
            () -> JSON.decode(Records.damaged(JSON.encode(result()), random), NO_HEADERS))) {
      try {
        assertThat(PlainJson.write(decoding.get())).startsWith("{");
      } catch (BadRecordException e) {
        assertThat(e.getMessage()).isNotBlank().doesNotContain("\n");
      }
    }
  }

  @Test
  void plainJsonIsOneLineOfPlainValues() {
    assertThat(PlainJson.write(result()))
        .doesNotContain("\n")
        .contains(
            "\"estimate\":0.5,",
            "\"lower\":null,",
            "\"finishedAt\":\"1970-01-01T00:00:01.500Z\"",
            "{\"a\":1.0,\"b\":\"NaN\"}");
  }

  @Test
  void plainJsonMayLackFieldsWithDefaultsAndHaveOthers() {
    RunResult result =
        JSON.decode(
            bytes("{'runId':'r','status':'failed','startedAt':0,'finishedAt':1,'later':2}"),
            NO_HEADERS);
    assertThat(result.getWarnings()).isEmpty();
    assertThatThrownBy(() -> JSON.decode(bytes("{}"), NO_HEADERS))
        .hasMessage("the JSON field 'runId' is missing");
  }

  @Test
  void writesAvrosSingleObjectEncodingAndRefusesAnotherType() throws IOException {
    byte[] bytes = AvroCodec.of(Edge.class).encode(EDGE);
    assertThat(ByteBuffer.wrap(bytes)).isEqualTo(EDGE.toByteBuffer());
    assertThatThrownBy(() -> RESULTS.decode(bytes))
        .isInstanceOf(BadRecordException.class)
        .hasMessageContaining("no RunResult");
  }

  @Test
  void registersOnceAndReadsEveryFormat() {
    try (MockRegistry mock = new MockRegistry()) {
      mock.on("POST /subjects/edges-value/versions", answer(200, "{'id':258}"))
          .on(
              "GET /schemas/ids/258",
              MockRegistry.schema(
                  Records.schema(
                      "{'type':'record','name':'io.dicut.avro.Edge','fields':[{'name':'source','type':'string'},{'name':'target','type':'string'}]}"),
                  ""));
      Serde<Edge> serde = DicutSerdes.edge();
      serde.configure(Map.of("schema.registry.url", mock.url()), false);
      serde.serializer().serialize("edges", EDGE);
      Headers copied = new RecordHeaders().add("__value_schema_id", Records.idPrefix(1));
      byte[] framed = serde.serializer().serialize("edges", copied, EDGE);

      assertThat(framed).startsWith(0, 0, 0, 1, 2);
      assertThat(copied).isEmpty();
      assertThat(mock.requests)
          .singleElement()
          .matches(request -> request.body().contains("io.dicut.avro"));
      for (byte[] value :
          List.of(
              framed,
              DicutSerdes.edge().serializer().serialize("edges", EDGE),
              bytes("{'source':'a','target':'é'}"))) {
        assertThat(serde.deserializer().deserialize("edges", value)).isEqualTo(EDGE);
      }
      assertThat(serde.serializer().serialize("edges", null)).isNull();
      assertThatThrownBy(() -> serde.deserializer().deserialize("edges", bytes("a b")))
          .isInstanceOf(SerializationException.class);
    }
  }

  @Test
  void onlyLooksUpWhenRegisteringIsOffAndNamesARefusal() {
    try (MockRegistry mock = new MockRegistry()) {
      RecordFormat<Edge> format =
          RecordFormat.of(
              Edge.class, "edges", false, mock.client("auto.register.schemas", "false"));
      assertThatThrownBy(format::prepare)
          .isInstanceOf(RegistryException.class)
          .hasMessageContaining("auto.register.schemas is false");
      mock.on("POST /subjects/edges-value", answer(200, "{'id':3}"));
      assertThat(format.encode(EDGE)).startsWith(Records.idPrefix(3));

      mock.on(
          "POST /subjects/edges-value/versions",
          answer(409, "{'error_code':409,'message':'field src is gone'}"));
      assertThatThrownBy(RecordFormat.of(Edge.class, "edges", false, mock.client())::prepare)
          .hasMessageContainingAll("edges-value", "incompatible", "field src is gone");
    }
  }

  @Test
  void registersAgainWhenAnotherInstanceWasCreatingTheSubject() {
    try (MockRegistry mock = new MockRegistry()) {
      mock.on(
          "POST /subjects/edges-value/versions",
          exchange ->
              (mock.requests.size() < 3
                      ? answer(409, "{'error_code':409,'message':'it already exists'}")
                      : answer(200, "{'id':7}"))
                  .handle(exchange));

      assertThat(RecordFormat.of(Edge.class, "edges", false, mock.client()).encode(EDGE))
          .startsWith(Records.idPrefix(7));
    }
  }

  @Test
  void readsAResultWhoseWriterKnewFewerFields() {
    Schema current = RunResult.getClassSchema();
    Schema older =
        Schema.createRecord(
            current.getFullName(),
            null,
            null,
            false,
            current.getFields().stream()
                .filter(field -> !field.hasDefaultValue())
                .map(field -> new Schema.Field(field, field.schema()))
                .toList());
    Schema canonical = new Schema.Parser().parse(SchemaNormalization.toParsingForm(older));

    RunResult result =
        RESULTS.decode(
            canonical, Records.body(older, Records.row(older, "r", "failed", 0L, 1500L)), 0);

    assertThat(result.getFinishedAt()).isEqualTo(Instant.ofEpochMilli(1500));
    assertThat(result.getEstimate()).isNull();
  }
}
