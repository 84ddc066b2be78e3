package io.dicut.serdes.internal.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.serdes.internal.Records;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AvroWeightsTest {
  static Stream<Object[]> weights() {
    BigInteger token = BigInteger.TWO.pow(254);
    return Stream.of(
        new Object[] {"'int'", 7, 7},
        new Object[] {"'long'", 1L << 60, 0x1p60},
        new Object[] {"'float'", 2.5f, 2.5},
        new Object[] {"['null','double']", 1e30, 1e30},
        new Object[] {"'string'", "1,234.50", 1234.5},
        new Object[] {
          "{'type':'bytes','logicalType':'decimal','precision':9,'scale':2}",
          ByteBuffer.wrap(BigInteger.valueOf(123_450).toByteArray()),
          1234.5
        },
        new Object[] {
          "{'type':'bytes','logicalType':'decimal','precision':78}",
          ByteBuffer.wrap(token.toByteArray()),
          0x1p254
        },
        new Object[] {"'bytes'", ByteBuffer.wrap(token.toByteArray()), 0x1p254});
  }

  @ParameterizedTest
  @MethodSource("weights")
  void everyNumberTypeIsAWeight(String type, Object value, double weight) {
    assertThat(weigh(type, value)).isEqualTo(weight);
  }

  @Test
  void otherBytesAreNotReadAsDigits() {
    assertThatThrownBy(() -> weigh("'bytes'", ByteBuffer.wrap(new byte[] {0x12, 0x34})))
        .isInstanceOf(BadRecordException.class)
        .hasMessageContaining("bytes");
  }

  private static double weigh(String type, Object value) {
    Schema schema =
        Records.schema(
            "{'type':'record','name':'P','fields':[{'name':'src','type':'int'},{'name':'dst','type':'int'},{'name':'w','type':"
                + type
                + "}]}");
    return Records.weight(
        Records.singleObject(Records.row(schema, 1, 2, value)),
        Map.of("avro.writer.schemas", schema.toString()),
        null);
  }
}
