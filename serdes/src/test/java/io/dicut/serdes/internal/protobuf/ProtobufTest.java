package io.dicut.serdes.internal.protobuf;

import static io.dicut.serdes.internal.Records.outcome;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.TextFormat;
import com.google.protobuf.WrappersProto;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.serdes.internal.Records;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.serdes.internal.edges.EdgeDecoder;
import io.dicut.serdes.internal.edges.Format;
import io.dicut.serdes.internal.objects.NamedSerdeTest;
import io.dicut.serdes.internal.registry.MockRegistry;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Google's library writes the messages, and says what they hold. */
class ProtobufTest {
  private static final List<String> SCALARS =
      List.of(
          "int32",
          "int64",
          "uint32",
          "uint64",
          "sint32",
          "sint64",
          "fixed32",
          "fixed64",
          "sfixed32",
          "sfixed64",
          "string",
          "bytes");
  private static final String PARTY =
      "syntax = 'proto3'; package bank; message Party { int64 id = 1; string name = 2; }";
  private static final String PAYMENT =
      """
          syntax = 'proto3';
          package bank.v1;
          import 'party.proto';
          import 'google/protobuf/wrappers.proto';
          message Unused { string src = 1; string dst = 2; }
          message Batch {
            message Payment {
              Party payer = 1;
              .bank.Party payee = 2;
              google.protobuf.StringValue agent = 3;
              repeated int32 hops = 4;
              map<string, int64> ids = 5;
              optional int32 maybe = 6;
              Kind kind = 7;
              elsewhere.Unknown fee = 8;
            }
            enum Kind { PLAIN = 0; DELETE = 1; }
          }""";

  private final MockRegistry mock = new MockRegistry();

  @AfterEach
  void stop() {
    mock.close();
  }

  @ParameterizedTest
  @FieldSource("SCALARS")
  void everyScalarNamesTheVertexThatGooglesLibraryReads(String type) throws Exception {
    mock.on(
        "GET /schemas/ids/1",
        proto(
            "syntax = 'proto3'; message M { %s src = 1; double w = 2; %s dst = 300; }"
                .formatted(type, type),
            ""));
    String kind = "TYPE_" + type.toUpperCase(Locale.ROOT);
    Descriptor message =
        describe(
                "message_type { name: 'M' field { name: 'src' number: 1 type: %s } field { name: 'w' number: 2 type: TYPE_DOUBLE } field { name: 'dst' number: 300 type: %s } }"
                    .formatted(kind, kind))
            .getMessageTypes()
            .get(0);
    EdgeDecoder decoder = decoder(null, null);
    SchemaRegistry registry = mock.client();
    Random random = new Random(1);
    for (int round = 0; round < 200; round++) {
      DynamicMessage.Builder edge =
          DynamicMessage.newBuilder(message)
              .setField(message.findFieldByName("w"), random.nextDouble());
      for (String end : List.of("src", "dst")) {
        edge.setField(
            message.findFieldByName(end),
            value(message.findFieldByName(end), random.nextLong() >> random.nextInt(64)));
      }
      byte[] body = edge.build().toByteArray();
      assertThat(Records.weight(frame(body, 0), Map.of(), registry))
          .isEqualTo(edge.getField(message.findFieldByName("w")));
      assertThat(outcome(decoder, frame(body, 0)))
          .isEqualTo(ends(edge.build()))
          .isEqualTo(outcome(decoder, frame(body)))
          .isEqualTo(bySerde(edge.build()));

      byte[] damaged = Records.damaged(body, random);
      String accepted = outcome(decoder, frame(damaged, 0));
      if (!accepted.startsWith("bad:") && !accepted.equals(ends(edge.build()))) {
        try {
          assertThat(accepted).isEqualTo(ends(DynamicMessage.parseFrom(message, damaged)));
        } catch (IOException stricter) {
          // Google's reader also checks text that a later value overwrites, and the ends of groups.
        }
      }
    }
  }

  @Test
  void followsPathsReferencesWrappersListsAndMaps() throws Exception {
    mock.on(
            "GET /schemas/ids/1",
            proto(PAYMENT, ",'references':[{'name':'party.proto','subject':'party','version':1}]"))
        .on("GET /subjects/party/versions/1?deleted=true", proto(PARTY, ""));
    Descriptor payment =
        describe(
                """
          dependency: 'google/protobuf/wrappers.proto'
          message_type { name: 'Party'
            field { name: 'id' number: 1 type: TYPE_INT64 }
            field { name: 'name' number: 2 type: TYPE_STRING } }
          message_type { name: 'Payment'
            field { name: 'payer' number: 1 type_name: 'Party' }
            field { name: 'payee' number: 2 type_name: 'Party' }
            field { name: 'agent' number: 3 type_name: 'google.protobuf.StringValue' }
            field { name: 'hops' number: 4 type: TYPE_INT32 label: LABEL_REPEATED }
            field { name: 'ids' number: 5 type_name: 'IdsEntry' label: LABEL_REPEATED }
            field { name: 'fee' number: 8 type_name: 'Party' }
            nested_type { name: 'IdsEntry' options { map_entry: true }
              field { name: 'key' number: 1 type: TYPE_STRING }
              field { name: 'value' number: 2 type: TYPE_INT64 } } }""")
            .findMessageTypeByName("Payment");
    DynamicMessage.Builder builder = DynamicMessage.newBuilder(payment);
    TextFormat.merge(
        "payer { name: 'zero' } payee { id: 9 } agent { value: 'ann' } hops: [4, 5] ids { key: 'a' value: 6 } ids { key: 'b' } fee { id: 1 }",
        builder);
    byte[] value = frame(builder.build().toByteArray(), 4, 2, 0);

    assertThat(outcome(decoder(null, null), value))
        .isEqualTo("0>9")
        .isEqualTo(bySerde(builder.build()));
    assertThat(outcome(decoder(null, null), value, null, Records.NO_HEADERS))
        .isEqualTo("delete 0>9");
    assertThat(outcome(decoder("agent", "hops.2"), value)).isEqualTo("ann>5");
    assertThat(outcome(decoder("ids.a", "ids.b"), value)).isEqualTo("6>0");
    assertThat(outcome(decoder("kind", "payer.name"), value)).isEqualTo("PLAIN>zero");
    assertThat(outcome(decoder("maybe", "agent"), value)).contains("'maybe') is missing");
    assertThat(outcome(decoder(null, null), frame(new byte[0], 2, 4)))
        .contains("a message that the schema lacks");
  }

  @Test
  void aSchemaThatDoesNotParseIsABadRecord() {
    mock.on("GET /schemas/ids/1", proto("message {", ""));
    assertThat(outcome(decoder(null, null), frame(new byte[0], 0)))
        .contains("schema id 1 is not a valid Protobuf schema");
  }

  private static MockRegistry.Handler proto(String text, String members) {
    return MockRegistry.schema(text, ",'schemaType':'PROTOBUF'" + members);
  }

  private EdgeDecoder decoder(String source, String target) {
    return new EdgeDecoder(
        "edges",
        new Decoding(
            Format.PROTOBUF,
            RowRules.detected(RowOrigin.TOPIC).withEnds(source, target),
            null,
            null,
            Map.of()),
        mock.client());
  }

  private static String bySerde(DynamicMessage message) {
    Decoding decoding =
        new Decoding(
            Format.AUTO,
            RowRules.detected(RowOrigin.TOPIC),
            null,
            NamedSerdeTest.Canned.class.getName(),
            Map.of("result", message));
    return outcome(new EdgeDecoder("edges", decoding, null), new byte[1]);
  }

  private static byte[] frame(byte[] body, int... path) {
    byte[] steps = new byte[path.length];
    for (int at = 0; at < path.length; at++) {
      steps[at] = (byte) path[at];
    }
    return Records.join(Records.join(Records.idPrefix(1), steps), body);
  }

  private static FileDescriptor describe(String text) throws Exception {
    return FileDescriptor.buildFrom(
        TextFormat.parse("syntax: 'proto3' " + text, FileDescriptorProto.class),
        text.contains("wrappers")
            ? new FileDescriptor[] {WrappersProto.getDescriptor()}
            : new FileDescriptor[0]);
  }

  private static Object value(FieldDescriptor field, long number) {
    return switch (field.getJavaType()) {
      case INT -> (Object) (int) number;
      case LONG -> (Object) number;
      case STRING -> "é" + number;
      default -> ByteString.copyFromUtf8("x" + number);
    };
  }

  private static String ends(DynamicMessage edge) {
    return Stream.of("src", "dst")
        .map(edge.getDescriptorForType()::findFieldByName)
        .map(
            field -> {
              Object value = edge.getField(field);
              return value instanceof ByteString bytes
                  ? HexFormat.of().formatHex(bytes.toByteArray())
                  : value instanceof String text
                      ? text
                      : TextFormat.printer()
                          .shortDebugString(field, value)
                          .substring("src: ".length());
            })
        .collect(Collectors.joining(">"));
  }
}
