package io.dicut.serdes.internal.edges;

import static io.dicut.serdes.internal.Records.NO_HEADERS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RecordInspectorTest {
  @Test
  void brokenJsonInsideAStringOnAFlagsPathIsOnlyThatRecordsFault() {
    RowRules rules =
        RowRules.of(RowOrigin.TOPIC, Map.of(RowRules.WEIGHT, "meta.amount", RowRules.ID, "id"));
    byte[] value = "{\"id\":1,\"src\":\"a\",\"dst\":\"b\",\"meta\":\"{oops\"}".getBytes(UTF_8);

    try (RecordInspector inspector =
        new RecordInspector(
            "edges", new Decoding(Format.AUTO, rules, null, null, Map.of()), null)) {
      RecordInspector.Seen seen = inspector.inspect(null, value, NO_HEADERS, 0, 1).get(0);

      assertThat(seen.fault()).hasMessageContaining("malformed JSON");
      assertThat(seen.present()).containsExactly("id");
    }
  }
}
