package io.dicut.serdes.internal.objects;

import static io.dicut.serdes.internal.Records.NO_HEADERS;
import static io.dicut.serdes.internal.Records.bytes;
import static io.dicut.serdes.internal.Records.outcome;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.dicut.avro.Edge;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.serdes.internal.Records;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.serdes.internal.edges.EdgeDecoder;
import io.dicut.serdes.internal.edges.Format;
import io.dicut.serdes.internal.registry.RegistryException;
import java.io.IOException;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.avro.Schema;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.junit.jupiter.api.Test;

public class NamedSerdeTest {
  private static final AtomicInteger INITIALISED = new AtomicInteger();

  record Link(long from, String to) {}

  static final class NoSerde {
    static {
      INITIALISED.incrementAndGet();
    }
  }

  static final class RestClientException extends Exception {
    RestClientException(String message) {
      super(message);
    }
  }

  /** Returns or throws what it was configured with. */
  public static final class Canned implements Deserializer<Object> {
    private Object result;

    @Override
    public void configure(Map<String, ?> configs, boolean isKey) {
      result = configs.get("result");
    }

    @Override
    public Object deserialize(String topic, byte[] data) {
      if (result instanceof Exception cause) {
        throw new SerializationException("wrapped", cause);
      }
      return result;
    }
  }

  private static EdgeDecoder decoder(String serde, Map<String, Object> properties) {
    return new EdgeDecoder(
        "edges",
        new Decoding(Format.AUTO, RowRules.detected(RowOrigin.TOPIC), null, serde, properties),
        null);
  }

  private static String read(Object result) {
    try (EdgeDecoder decoder = decoder(Canned.class.getName(), Map.of("result", result))) {
      return outcome(decoder, new byte[] {9});
    }
  }

  @Test
  void findsTheEndsInWhateverADeserializerReturns() throws IOException {
    List<Object> results =
        List.of(
            new Edge("7", "b"),
            Records.row(Records.pairOf("'int'", "'string'"), 7, "b"),
            Map.of("op", "c", "after", Map.of("src", 7L, "dst", "b")),
            new ObjectMapper().readTree(bytes("{'src':7,'dst':'b'}")),
            new Link(7, "b"),
            List.of(7.0, "b"),
            "7,b",
            bytes("{'src':7,'dst':'b'}"));
    assertThat(results).allSatisfy(result -> assertThat(read(result)).isEqualTo("7>b"));
    assertThat(read(new Link(7, null))).contains("is null");
    assertThat(read(7)).startsWith("bad:");
  }

  @Test
  void timesAreHandedOnAsIsoText() {
    Instant time = Instant.parse("2026-03-04T05:06:07Z");
    assertThat(read(List.of(time.atZone(ZoneId.of("Asia/Tokyo")), Date.from(time))))
        .isEqualTo(time + ">" + time);
    assertThat(read(List.of(time, LocalDate.of(2026, 3, 4)))).isEqualTo(time + ">2026-03-04");
  }

  @Test
  void anAvroDateKeepsItsUnit() {
    Schema dated = Records.pairOf("['null',{'type':'int','logicalType':'date'}]", "'long'");
    Field root = FieldTree.ofEverything().root();

    new ObjectReader().read(Records.row(dated, 20_000, 7L), root);

    assertThat(root.child("src").timeUnit()).isEqualTo(TimeUnit.DAYS);
    assertThat(root.child("dst").timeUnit()).isNull();
  }

  @Test
  void readsAKeyWithItsOwnSerde() {
    Decoding decoding =
        new Decoding(
            Format.AUTO,
            RowRules.detected(RowOrigin.TOPIC).withEnds("key", "1"),
            Serdes.LongSerde.class.getName(),
            null,
            Map.of());
    EdgeDecoder decoder = new EdgeDecoder("edges", decoding, null);
    assertThat(outcome(decoder, ByteBuffer.allocate(8).putLong(7).array(), bytes("b"), NO_HEADERS))
        .isEqualTo("7>b");
    assertThat(outcome(decoder, "odd", "b")).startsWith("bad: in the key:");
  }

  @Test
  void tellsAnOutageInsideADeserializerFromABadRecord() {
    assertThat(read(new IOException("truncated"))).startsWith("bad:").contains("truncated");
    assertThat(read(new RestClientException("Schema not found; error code: 40403")))
        .startsWith("bad:");
    for (Exception outage :
        List.of(
            new SocketException("refused"),
            new RestClientException("Unauthorized; error code: 401"))) {
      assertThatThrownBy(() -> read(outage)).isInstanceOf(RegistryException.class);
    }
  }

  @Test
  void refusesOtherClassesWithoutRunningThem() {
    assertThatThrownBy(() -> decoder(NoSerde.class.getName(), Map.of()))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("neither a Serde nor");
    assertThat(INITIALISED).hasValue(0);
    assertThatThrownBy(() -> decoder("no.Such", Map.of()))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("class path");
    assertThatThrownBy(() -> decoder(Serde.class.getName(), Map.of()))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("constructor");
  }
}
