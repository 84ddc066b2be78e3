package io.dicut.serdes.internal.protobuf;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.ListValue;
import com.google.protobuf.NullValue;
import com.google.protobuf.Struct;
import com.google.protobuf.Timestamp;
import com.google.protobuf.Value;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** What a row holds for the types that a registry does not list, or spells in its own way. */
class ProtobufTypesTest {
  private final FieldTree tree = FieldTree.ofEverything();

  @Test
  void importsThatAreNeverRegisteredKeepTheirFields() throws IOException {
    byte[] value =
        message(
            message("EUR", 12, 340_000_000),
            message("1.500"),
            message(BigInteger.valueOf(-73980).toByteArray(), 10, 2),
            Timestamp.newBuilder().setSeconds(1_700_000_000).build().toByteArray(),
            message(2026, 3, 4),
            5,
            message());

    assertThat(
            read(
                """
                syntax = 'proto3'; package bank.v1;
                message Payment {
                  google.type.Money fee = 1; google.type.Decimal rate = 2;
                  confluent.type.Decimal amount = 3; .google.protobuf.Timestamp at = 4;
                  google.type.Date due = 5; google.type.DayOfWeek day = 6;
                  google.type.Decimal nothing = 7; google.type.Money unset = 8;
                }""",
                value))
        .isEqualTo(
            "{amount=-739.8, at.nanos=0, at.seconds=1700000000, day=FRIDAY, due.day=4, due.month=3,"
                + " due.year=2026, fee.currency_code=EUR, fee.nanos=340000000, fee.units=12,"
                + " nothing=0, rate=1.5}");
    assertThat(tree.root().child("rate").content()).isEqualTo(Content.FRACTION);
  }

  @Test
  void aPathMayStillNameTheTextOfADecimal() throws IOException {
    Field text = tree.root().add(List.of("rate", "value"));
    read(
        "message M { optional google.type.Decimal rate = 1; }", message((Object) message("2.5e1")));
    assertThat(List.of(text.text(), text.parent().text())).containsExactly("2.5e1", "25");
  }

  @Test
  void aMapThatTheRegistrySpellsOutIsAMap() throws IOException {
    String schema =
        """
        syntax = 'proto3';
        message M {
          repeated .M.PartiesEntry parties = 1; repeated Pair pairs = 2;
          message PartiesEntry { option map_entry = true; string key = 1; int64 value = 2; }
          message Pair { string key = 1; int64 value = 2; }
        }""";
    assertThat(read(schema, message(message("payer", 7), message("payee"))))
        .isEqualTo("{pairs.1.key=payee, pairs.1.value=0, parties.payer=7}");
  }

  @Test
  void aStructReadsAsItsJson() throws IOException {
    Value list =
        Value.newBuilder()
            .setListValue(ListValue.newBuilder().addValues(Value.newBuilder().setNumberValue(2.5)))
            .build();
    Struct struct =
        Struct.newBuilder()
            .putFields("from", Value.newBuilder().setStringValue("ann").build())
            .putFields("sums", list)
            .putFields("to", Value.newBuilder().setNullValue(NullValue.NULL_VALUE).build())
            .build();
    assertThat(
            read(
                "syntax = 'proto3'; message M { google.protobuf.Struct data = 1; }",
                message((Object) struct.toByteArray())))
        .isEqualTo("{data.from=ann, data.sums.1=2.5, data.to=}");
    assertThat(tree.root().child("data").child("to").content()).isEqualTo(Content.NULL);
  }

  @Test
  void whatIsNotWrittenHasItsDefault() {
    String status = "enum Status { PENDING = 0; PAID = 1; }";
    assertThat(
            read(
                "syntax = 'proto3'; message M { Status status = 1; bool test = 2; double fee = 3;"
                    + " string note = 4; optional int32 maybe = 5; }"
                    + status,
                new byte[0]))
        .isEqualTo("{fee=0, note=, status=PENDING, test=false}");
    assertThat(
            read(
                "message M { optional Status status = 1 [default = PAID];"
                    + " optional bool test = 2 [default = true]; optional int32 fee = 3; }"
                    + status,
                new byte[0]))
        .isEqualTo("{status=PAID, test=true}");
  }

  private String read(String schema, byte[] value) {
    tree.clear();
    new FramedProtobuf(ProtoFile.parse(List.of(schema)), tree.root(), "", Map.of()).read(value, 0);
    return new TreeMap<>(tree.values()).toString();
  }

  /** Writes the values as the fields 1, 2 and so on. */
  private static byte[] message(Object... values) throws IOException {
    ByteString.Output bytes = ByteString.newOutput();
    CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    for (int at = 0; at < values.length; at++) {
      if (values[at] instanceof Integer number) {
        out.writeInt32(at + 1, number);
      } else if (values[at] instanceof String text) {
        out.writeString(at + 1, text);
      } else {
        out.writeByteArray(at + 1, (byte[]) values[at]);
      }
    }
    out.flush();
    return bytes.toByteString().toByteArray();
  }
}
