package io.dicut.bench.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpServer;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.serdes.internal.edges.Format;
import io.dicut.serdes.internal.edges.RecordInspector;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * Any key and value, under any format, give a change or a bad record. The first two bytes pick the
 * options.
 */
public final class RecordFuzzer {
  private static final List<String> SCHEMAS =
      List.of(
          """
          {"type":"record","name":"E","fields":[{"name":"op","type":["null","string"]},
          {"name":"after","type":["null","E"]},{"name":"src","type":["long","string","double",
          {"type":"bytes","logicalType":"decimal","precision":9,"scale":1}]},
          {"name":"dst","type":["int","E",{"type":"map","values":"E"},{"type":"array","items":"null"}]}]}""",
          """
          syntax = "proto3"; import "google/protobuf/wrappers.proto";
          message E { sint64 src = 1; string dst = 2; E after = 3; repeated fixed32 data = 4; K op = 5;
            map<string, E> payload = 6; google.protobuf.UInt64Value from = 7; confluent.type.Decimal to = 8;
            message N { repeated E edge = 1; float src = 2; bytes dst = 3; } enum K { c = 0; d = 1; } }""",
          "{}");
  private static final List<String> TYPES = List.of("AVRO", "PROTOBUF", "JSON");
  private static final List<RowRules> RULES =
      List.of(
          RowRules.detected(RowOrigin.TOPIC),
          RowRules.detected(RowOrigin.TOPIC).withEnds("key.1", "data.2"),
          RowRules.of(
              RowOrigin.TOPIC,
              Map.of(
                  RowRules.SOURCE,
                  "payload.a.src",
                  RowRules.DELETE_WHEN,
                  "op=d",
                  RowRules.FOLD_NAMES,
                  "all",
                  RowRules.WEIGHT,
                  "amount")),
          RowRules.of(
              RowOrigin.TOPIC,
              Map.of(
                  RowRules.WHERE,
                  "a.b!=1.5 && amount>=0",
                  RowRules.REVERSE_WHEN,
                  "amount<7",
                  RowRules.ID,
                  "id",
                  RowRules.TIME,
                  "3",
                  RowRules.WEIGHT,
                  "amount")),
          RowRules.of(
              RowOrigin.TOPIC,
              Map.of(
                  RowRules.EACH,
                  "data",
                  RowRules.TARGET,
                  "data",
                  RowRules.WEIGHT,
                  "src",
                  RowRules.REVERSE_WEIGHT,
                  "src")),
          RowRules.of(
              RowOrigin.TOPIC,
              Map.of(
                  RowRules.EACH,
                  ".",
                  RowRules.SOURCE,
                  "{src}:{key}",
                  RowRules.FOLD_NAMES,
                  "hosts",
                  RowRules.TIME,
                  "dst",
                  RowRules.TIME_ZONE,
                  "Europe/Dublin")));
  private static final SchemaRegistry REGISTRY = registry();

  private RecordFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length < 2) {
      return;
    }
    int choice = input[0] & 0xff;
    int keyEnd = Math.min(input.length, 2 + (input[1] & 0x3f));
    byte[] key = Arrays.copyOfRange(input, 2, keyEnd);
    byte[] value = keyEnd == input.length ? null : Arrays.copyOfRange(input, keyEnd, input.length);
    if (value != null && choice / 3 % 2 == 1) {
      value =
          ByteBuffer.allocate(5 + value.length)
              .put((byte) 0)
              .putInt(1 + choice / 6 % 3)
              .put(value)
              .array();
    }
    // Other ids would only fuzz the stand-in for the registry.
    if (isUnknownId(key) || (value != null && isUnknownId(value))) {
      return;
    }
    Decoding decoding =
        new Decoding(Format.AUTO, RULES.get(choice % RULES.size()), null, null, Map.of());
    try (RecordInspector inspector = new RecordInspector("edges", decoding, REGISTRY)) {
      if (inspector.inspect(key, value, new RecordHeaders(), 0, 64).stream()
          .anyMatch(row -> row.edge().contains(""))) {
        throw new IllegalStateException("an edge has an empty name");
      }
    }
  }

  private static boolean isUnknownId(byte[] bytes) {
    return bytes.length > 4
        && (bytes[0] == 1
            || (bytes[0] == 0
                && Integer.compareUnsigned(ByteBuffer.wrap(bytes).getInt(1), TYPES.size()) > 0));
  }

  /** Serves the schemas on loopback. */
  private static SchemaRegistry registry() {
    try {
      HttpServer server =
          HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
      server.createContext(
          "/",
          exchange -> {
            int id = Integer.parseInt(exchange.getRequestURI().getPath().replaceAll("\\D", ""));
            ObjectNode body = JsonNodeFactory.instance.objectNode();
            if (id == 0) {
              body.put("error_code", 40403);
            } else {
              body.put("schema", SCHEMAS.get(id - 1)).put("schemaType", TYPES.get(id - 1));
            }
            exchange.sendResponseHeaders(id == 0 ? 404 : 200, 0);
            try (exchange) {
              exchange.getResponseBody().write(body.toString().getBytes(UTF_8));
            }
          });
      server.start();
      return SchemaRegistry.create(
          Map.of("schema.registry.url", "http://127.0.0.1:" + server.getAddress().getPort()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
