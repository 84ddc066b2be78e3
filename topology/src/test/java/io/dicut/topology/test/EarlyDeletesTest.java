package io.dicut.topology.test;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.RunResult;
import io.dicut.topology.internal.result.Results;
import java.time.Instant;
import java.util.Map;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A record that is stamped before the window adds nothing, but still deletes. */
class EarlyDeletesTest {
  private static final Instant SINCE = Instant.parse("2020-03-01T00:00:00Z");
  private static final Instant UNTIL = SINCE.plusSeconds(100);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          identity=pair | a\tb                  |                                           | 1
          identity=pair | {'src':'a','dst':'b'} |                                           | 1
          identity=pair | k | {'src':'a','dst':'b','state':'gone'}                          | 1
          identity=key  |   | {'src':'a','dst':'b','state':'gone'}                          | 1
          identity=pair | k | {'op':'d','before':{'src':'a','dst':'b'}}                     | 1
          identity=pair | k | {'op':'u','before':{'src':'a','dst':'b'},'after':{'src':'a','dst':'e'}} | 1
          identity=pair | k | {'op':'u','before':{'src':'a','dst':'b'},'after':{'src':'a','dst':'b'}} | 2
          identity=pair | a\tb | {'src':'a','dst':'b'}                                      | 2
          identity=pair | a\tb | {broken                                                    | 2
          id.field=id   | p1 |                                                              | 1
          """)
  void itRemovesWhatItWouldRemoveInsideTheWindow(String flag, String key, String value, long left) {
    String[] setting = flag.split("=", 2);
    for (String algorithm : new String[] {"probe", "sweep"}) {
      for (Instant at : new Instant[] {SINCE.minusMillis(1), UNTIL}) {
        DicutTestKit kit =
            DicutTestKit.create(
                Map.of(
                    "dicut." + setting[0],
                    setting[1],
                    "dicut.algorithm",
                    algorithm,
                    "dicut.delete.when",
                    "state=gone",
                    "dicut.since",
                    SINCE,
                    "dicut.until",
                    UNTIL));
        kit.record(record(null, "{'id':'p1','src':'a','dst':'b','state':'ok'}", SINCE));
        kit.record(record(null, "{'id':'p2','src':'c','dst':'d','state':'ok'}", SINCE));
        kit.record(record(key, value, at));

        RunResult result = Results.orThrow(kit.run());

        assertThat(result.getEdges())
            .as(algorithm + " " + at)
            .isEqualTo(at.equals(UNTIL) ? 2 : left);
      }
    }
  }

  private static TestRecord<byte[], byte[]> record(String key, String value, Instant at) {
    return new TestRecord<>(bytes(key), bytes(value), at);
  }

  private static byte[] bytes(String text) {
    return text == null ? null : text.replace('\'', '"').getBytes(UTF_8);
  }
}
